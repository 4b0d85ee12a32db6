import { Worker } from "node:worker_threads";
import { RunError } from "../model/errors.js";
import type { TrialValue } from "../request/series.js";
import type { Block } from "./measure.js";

export interface PoolOptions {
  jobs: number;
  signal?: AbortSignal;
  script?: URL;
}

/**
 * Runs the blocks on up to `jobs` threads, drawing each only when a thread is free. Ends early, without an error,
 * if the signal aborts. Any end stops the threads, whatever they are doing.
 */
export async function runBlocks(
  blocks: Iterator<Block>,
  onResult: (block: Block, values: TrialValue[][]) => void,
  { jobs, signal, script = new URL("./worker.js", import.meta.url) }: PoolOptions,
): Promise<void> {
  const workers: Worker[] = [];
  let ended = false;

  const keepBusy = (firstBlock: Block): Promise<void> =>
    new Promise((resolve, reject) => {
      // The parent's own flags, such as --eval or --input-type, would not suit a worker.
      const worker = new Worker(script, { execArgv: [] });
      const died = (cause: string): void => reject(new RunError(`a worker died, so there is no result: ${cause}`));
      let block = firstBlock;
      workers.push(worker);
      worker.on("error", (error) => died(error.message));
      worker.on("exit", (code) =>
        died(`it exited with code ${code}; run again, with --journal to keep finished trials`),
      );
      worker.on("message", (values: TrialValue[][]) => {
        if (ended) return;
        try {
          const finished = block;
          const next = blocks.next();
          if (!next.done) worker.postMessage(next.value);
          block = next.value;
          onResult(finished, values);
          if (next.done) resolve();
        } catch (error) {
          ended = true;
          reject(error);
        }
      });
      worker.postMessage(block);
    });

  const { promise: aborted, release } = whenAborted(signal);
  try {
    const running: Promise<void>[] = [];
    while (running.length < jobs && !signal?.aborted) {
      const next = blocks.next();
      if (next.done) break;
      running.push(keepBusy(next.value));
    }
    await Promise.race([Promise.all(running), aborted]);
  } finally {
    ended = true;
    release();
    await Promise.all(workers.map((worker) => worker.terminate()));
  }
}

function whenAborted(signal: AbortSignal | undefined): { promise: Promise<unknown>; release: () => void } {
  const listening = new AbortController();
  const promise = new Promise((resolve) => signal?.addEventListener("abort", resolve, { signal: listening.signal }));
  return { promise, release: () => listening.abort() };
}
