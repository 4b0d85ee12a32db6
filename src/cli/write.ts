// Writing output, so that a file is either its old self or complete.
import { closeSync, fsyncSync, openSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { setImmediate as yieldToSignals } from "node:timers/promises";
import { RunError } from "../model/errors.js";
import { causeOf, codeOf } from "../run/system-errors.js";
import { interruptibly } from "./interrupt.js";
import { draftOf, realPath } from "./paths.js";

type Chunk = string | Uint8Array;
const CHUNK_LENGTH = 2 ** 16;

/** Hands over the chunks in large pieces until `write` returns false. Ctrl-C exits, after `cleanUp`. */
function pour(
  chunks: Iterable<Chunk>,
  write: (chunk: Chunk) => boolean | Promise<boolean>,
  cleanUp?: () => void,
): Promise<void> {
  // After one interruption the rest is the winding up, and must get through.
  const isWindingUp = process.listenerCount("SIGINT") > 0;
  const pourAll = async (signal?: AbortSignal): Promise<void> => {
    signal?.addEventListener("abort", () => {
      cleanUp?.();
      process.exit();
    });
    let text = "";
    for (const chunk of chunks) {
      if (typeof chunk === "string") text += chunk;
      if (typeof chunk === "string" && text.length < CHUNK_LENGTH) continue;
      if (!(await write(typeof chunk === "string" ? text : chunk))) return;
      text = "";
      await yieldToSignals();
    }
    await write(text);
  };
  return isWindingUp ? pourAll() : interruptibly(pourAll);
}

export async function writeFile(path: string, chunks: Iterable<Chunk>): Promise<void> {
  const target = realPath(path);
  const draft = draftOf(target);
  const discard = (): void => (draft === target ? undefined : rmSync(draft, { force: true }));
  try {
    const descriptor = openSync(draft, "w", statSync(target, { throwIfNoEntry: false })?.mode);
    const write = (chunk: Chunk): boolean => {
      writeFileSync(descriptor, chunk);
      return true;
    };
    try {
      await pour(chunks, write, discard);
      if (draft !== target) fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
    if (draft !== target) renameSync(draft, target);
  } catch (error) {
    discard();
    if (codeOf(error) !== "EPIPE")
      throw new RunError(`cannot write ${path}: ${causeOf(error)}; any earlier file is unchanged`);
  }
}

/** A reader that has seen enough, such as head, is no error. */
export function writeStdout(chunks: Iterable<Chunk>): Promise<void> {
  return pour(
    chunks,
    (chunk) =>
      new Promise((done, fail) => {
        process.stdout.write(chunk, (error) => {
          if (!error || codeOf(error) === "EPIPE") done(!error);
          else fail(new RunError(`cannot write the output: ${causeOf(error)}; send it somewhere else`));
        });
      }),
  );
}
