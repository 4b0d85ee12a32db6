// Writing output, so that a file is either its old self or complete.
import {
  accessSync,
  closeSync,
  constants,
  existsSync,
  fsyncSync,
  mkdirSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { setImmediate as yieldToSignals } from "node:timers/promises";
import { RunError, UsageError } from "../model/errors.js";
import { causeOf, codeOf } from "../run/system-errors.js";
import { interruptibly } from "./interrupt.js";

type Chunk = string | Uint8Array;
const CHUNK_LENGTH = 2 ** 16;

/** Through any links, so that the file is replaced and not the link. */
function realPath(path: string): string {
  if (existsSync(path)) return statSync(path).isFile() ? realpathSync(path) : resolve(path);
  return existsSync(dirname(path)) ? join(realpathSync(dirname(path)), basename(path)) : resolve(path);
}

/** Where the contents go until they are complete. A device or a pipe takes them directly. */
function draftOf(target: string): string {
  if (existsSync(target) && !statSync(target).isFile()) return target;
  return join(dirname(target), `.${basename(target)}.${process.pid}.tmp`);
}

/** Finds out before any work, by trying. */
export function checkWritable(flag: string, path: string): void {
  try {
    if (path === "") throw new Error("the name is empty");
    if (path.endsWith("/") || statSync(path, { throwIfNoEntry: false })?.isDirectory())
      throw new Error("it is a folder");
    if (existsSync(path)) accessSync(path, constants.W_OK);
    const draft = draftOf(realPath(path));
    if (draft === realPath(path)) return;
    writeFileSync(draft, "");
    rmSync(draft);
  } catch (error) {
    throw new UsageError(
      `${flag} ${path} cannot be written: ${causeOf(error)}; name a file in a folder that you can write to`,
    );
  }
}

export function prepareFolder(flag: string, path: string): void {
  // Not mkdir's own recursion, which never ends under /proc.
  const make = (folder: string): void => {
    if (statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return;
    make(dirname(folder));
    mkdirSync(folder);
  };
  try {
    make(resolve(path));
  } catch (error) {
    throw new UsageError(`${flag} ${path} cannot be made a folder: ${causeOf(error)}; choose another path`);
  }
  checkWritable(flag, join(path, "report.html"));
}

/** Refuses a call in which an output would replace an input or another output. */
export function checkDistinct(outputs: Record<string, string | undefined>, inputs: string[] = []): void {
  const taken = new Map(inputs.map((path) => [realPath(path), "an input"]));
  for (const [flag, path] of Object.entries(outputs)) {
    if (path === undefined || path === "-") continue;
    const other = taken.get(realPath(path));
    if (other) throw new UsageError(`${flag} ${path} is also ${other}, which it would overwrite; choose another name`);
    taken.set(realPath(path), `the file of ${flag}`);
  }
}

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
