// Checks on output paths, made before any work.
import {
  accessSync,
  constants,
  existsSync,
  fstatSync,
  mkdirSync,
  rmSync,
  statSync,
  writeFileSync,
  writeSync,
} from "node:fs";
import { dirname, join, resolve } from "node:path";
import { isJournal } from "../../simulation/run/journal/read.js";
import { UsageError } from "../../support/errors.js";
import { causeOf } from "../../support/system-errors.js";
import { type Destination, destinationOf, draftIn } from "./destination.js";

/** Throws if the destination cannot be written. It changes no file. */
function tryWriting(destination: Destination): void {
  const { path } = destination;
  if (destination.kind === "descriptor") {
    writeSync(destination.descriptor, Buffer.alloc(0));
  } else if (existsSync(path)) {
    accessSync(path, constants.W_OK);
  } else {
    const draft = draftIn(dirname(path), path);
    writeFileSync(draft, "", { flag: "wx" });
    rmSync(draft);
  }
}

/** Identifies a plain file, by any of its names or by a descriptor. Anything else gives undefined. */
function inodeOf(file: string | number): string | undefined {
  try {
    const stats = typeof file === "number" ? fstatSync(file, { bigint: true }) : statSync(file, { bigint: true });
    return stats.isFile() ? `${stats.dev}:${stats.ino}` : undefined;
  } catch {
    // Whatever opens the file says what is wrong with it.
    return undefined;
  }
}

/** This applies even if the command itself reads no stdin, since a shell loop around it may. */
export function checkNotStdin(flag: string, path: string): void {
  const inode = inodeOf(path);
  if (inode !== undefined && inode === inodeOf(0))
    throw new UsageError(
      `${flag} ${path} is also the file behind stdin, which it would overwrite; choose another name`,
    );
}

export function checkWritable(flag: string, path: string): void {
  checkNotStdin(flag, path);
  try {
    if (path === "") throw new Error("the name is empty");
    if (path.endsWith("/") || statSync(path, { throwIfNoEntry: false })?.isDirectory())
      throw new Error("it is a folder");
    tryWriting(destinationOf(path));
  } catch (error) {
    throw new UsageError(
      `${flag} ${path} cannot be written: ${causeOf(error)}; name a file in a folder that you can write to`,
    );
  }
  if (isJournal(path)) {
    throw new UsageError(`${flag} ${path} is a journal, whose trials would be lost; choose another name`);
  }
}

/** `names` are the files that the folder will get. */
export function prepareFolder(flag: string, path: string, names: string[]): void {
  // mkdir's own recursion is not used, since it never ends under /proc.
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
  for (const name of names) checkWritable(flag, join(path, name));
}

/** Gives the same text for every name of one file, and undefined for a destination that is never replaced. */
function identityOf(name: string): string | undefined {
  try {
    const { kind, path } = destinationOf(name);
    return kind === "file" ? (inodeOf(name) ?? path) : undefined;
  } catch {
    // The check of that path itself says what is wrong with it.
    return undefined;
  }
}

/** Refuses a call in which an output would replace an input or another output. */
export function checkDistinct(outputs: Record<string, string | string[] | undefined>, inputs: string[] = []): void {
  const taken = new Map(inputs.map((path) => [inodeOf(path) ?? identityOf(path), "an input"]));
  for (const [flag, paths] of Object.entries(outputs)) {
    for (const path of [paths ?? []].flat().filter((each) => each !== "-")) {
      const identity = identityOf(path);
      const other = identity && taken.get(identity);
      if (other)
        throw new UsageError(`${flag} ${path} is also ${other}, which it would overwrite; choose another name`);
      taken.set(identity, `the file of ${flag}`);
    }
  }
}
