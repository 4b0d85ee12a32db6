// Checks on output paths, made before any work.
import { accessSync, constants, existsSync, mkdirSync, realpathSync, rmSync, statSync, writeFileSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { UsageError } from "../model/errors.js";
import { causeOf } from "../run/system-errors.js";

/** Through any links, so that the file is replaced and not the link. */
export function realPath(path: string): string {
  if (existsSync(path)) return statSync(path).isFile() ? realpathSync(path) : resolve(path);
  return existsSync(dirname(path)) ? join(realpathSync(dirname(path)), basename(path)) : resolve(path);
}

/** Where the contents go until they are complete. A device or a pipe takes them directly. */
export function draftOf(target: string): string {
  if (existsSync(target) && !statSync(target).isFile()) return target;
  return join(dirname(target), `.${basename(target)}.${process.pid}.tmp`);
}

/** Finds out by trying. */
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
