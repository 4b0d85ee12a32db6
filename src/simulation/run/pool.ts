import { Worker } from "node:worker_threads";
import { RunError, UsageError } from "../../support/errors.js";
import type { Reply, Task } from "../../worker/tasks.js";
import { modulesIn } from "../modules/registry.js";

/**
 * A worker drops the parent's own flags, such as --eval or --input-type, which would not suit it. Its garbage is
 * short-lived, and without the limit V8 would let 48 MB of that pile up.
 */
const WORKER = { execArgv: [], resourceLimits: { maxYoungGenerationSizeMb: 3 } };

function ask(worker: Worker, { name, args }: Task): Promise<Reply> {
  return new Promise<Reply>((resolve, reject) => {
    const died = (cause: string): void => reject(new RunError(`a worker died, so there is no result: ${cause}`));
    const listeners = {
      message: resolve,
      error: (error: Error) => died(error.message),
      exit: (code: number) => died(`it exited with code ${code}; run again, with --journal to keep finished trials`),
    };
    for (const [event, listener] of Object.entries(listeners)) worker.removeAllListeners(event).on(event, listener);
    worker.postMessage({ name, args, modules: modulesIn(args) });
  });
}

/** Worker threads, which start when they are first needed and last until `close`. */
export class Pool {
  private readonly workers: Worker[] = [];

  /** `script` is the module that each thread runs. */
  constructor(private readonly script = new URL("../../worker/main.js", import.meta.url)) {}

  /**
   * Runs the tasks on up to `jobs` threads, drawing each only when a thread is free. If the signal aborts it rejects
   * with the reason. Any rejection stops the threads, whatever they are doing.
   */
  async run<Some extends Task>(
    tasks: Iterator<Some>,
    onResult: (task: Some, result: unknown, seconds: number) => void,
    jobs: number,
    signal?: AbortSignal,
  ): Promise<void> {
    const ended = new AbortController();
    const keepBusy = async (index: number): Promise<void> => {
      const begin = (): { task: Some; reply: Promise<Reply> } | undefined => {
        const { done, value: task } = tasks.next();
        if (done) return undefined;
        this.workers[index] ??= new Worker(this.script, WORKER);
        const reply = ask(this.workers[index], task);
        // If handling the previous result throws, nobody awaits this reply, and its rejection must not go unhandled.
        reply.catch(() => {});
        return { task, reply };
      };
      for (let running = begin(); running; ) {
        const [task, reply] = [running.task, await running.reply];
        if (ended.signal.aborted) return;
        if ("refusal" in reply) throw new (reply.refusal === "UsageError" ? UsageError : RunError)(reply.message);
        running = begin();
        onResult(task, reply.result, reply.seconds);
      }
    };
    try {
      signal?.throwIfAborted();
      const aborted = new Promise((_, reject) =>
        signal?.addEventListener("abort", () => reject(signal.reason), { signal: ended.signal }),
      );
      await Promise.race([Promise.all(Array.from({ length: jobs }, (_, index) => keepBusy(index))), aborted]);
    } catch (error) {
      ended.abort();
      await this.close();
      throw error;
    } finally {
      ended.abort();
    }
  }

  async close(): Promise<void> {
    await Promise.all(this.workers.splice(0).map((worker) => worker.terminate()));
  }
}
