// Writes output so that a file is always either unchanged or complete, and a finished result is never thrown away.
import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { dirname } from "node:path";
import { RunError } from "../../support/errors.js";
import { causeOf, codeOf } from "../../support/system-errors.js";
import { destinationOf, draftIn } from "./destination.js";
import { type Chunk, pour, sinkOf } from "./pour.js";

const COPY_BYTES = 2 ** 20;

interface Draft {
  path: string;
  descriptor: number;
}

/** Opens a draft beside the file, or in the system's temporary folder if only the file itself may be written. */
function openDraft(target: string, old: fs.Stats | undefined): Draft {
  const open = (folder: string): Draft => {
    const path = draftIn(folder, target);
    return { path, descriptor: fs.openSync(path, "wx+", old ? 0o600 : 0o666) };
  };
  try {
    return open(dirname(target));
  } catch (error) {
    if (!old) throw error;
    return open(tmpdir());
  }
}

/**
 * Gives the draft, while it is still empty, the file's owner and access. Returns false if renaming the draft would
 * change more than the file's contents, as it would if the file has other names.
 */
function canStandFor(draft: Draft, target: string, old: fs.Stats): boolean {
  if (old.nlink > 1) return false;
  try {
    fs.fchownSync(draft.descriptor, old.uid, old.gid);
    // Node cannot see access lists, and a mode alone would hand a list's mask to the owning group. Only GNU's cp has this.
    execFileSync("cp", ["--attributes-only", "--preserve=mode,xattr", "--", target, draft.path], { stdio: "ignore" });
    return true;
  } catch {
    return false;
  }
}

function tryRenaming(draft: Draft, target: string): boolean {
  try {
    fs.renameSync(draft.path, target);
    return true;
  } catch {
    return false;
  }
}

async function copyInPlace(draft: Draft, target: string): Promise<void> {
  // An existing file is opened without O_CREAT, which Linux may refuse on another user's file in a sticky folder.
  const descriptor = fs.openSync(target, fs.existsSync(target) ? fs.constants.O_WRONLY | fs.constants.O_TRUNC : "w");
  try {
    const buffer = Buffer.allocUnsafe(COPY_BYTES);
    for (let at = 0; at < fs.fstatSync(draft.descriptor).size; at += COPY_BYTES) {
      await sinkOf(descriptor)(buffer.subarray(0, fs.readSync(draft.descriptor, buffer, 0, COPY_BYTES, at)));
    }
    fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

async function replaceFile(name: string, target: string, chunks: Iterable<Chunk>): Promise<void> {
  const old = fs.statSync(target, { throwIfNoEntry: false });
  const draft = openDraft(target, old?.isFile() ? old : undefined);
  const discard = (): void => fs.rmSync(draft.path, { force: true });
  let isComplete = false;
  try {
    const mayRename = !old || canStandFor(draft, target, old);
    await pour(chunks, sinkOf(draft.descriptor), discard);
    fs.fsyncSync(draft.descriptor);
    isComplete = true;
    if (!(mayRename && tryRenaming(draft, target))) await copyInPlace(draft, target);
    discard();
  } catch (error) {
    if (!isComplete) discard();
    const outcome = isComplete ? `the complete output is in ${draft.path}` : "any earlier file is unchanged";
    throw new RunError(`cannot write ${name}: ${causeOf(error)}; ${outcome}`);
  } finally {
    fs.closeSync(draft.descriptor);
  }
}

async function appendTo(path: string, chunks: Iterable<Chunk>): Promise<void> {
  const descriptor = fs.openSync(path, "a");
  await pour(chunks, sinkOf(descriptor)).finally(() => fs.closeSync(descriptor));
}

/** Explains a failed write. A closed pipe is no error, since a reader such as head may have seen enough. */
async function explaining(name: string, write: () => Promise<void>): Promise<void> {
  try {
    await write();
  } catch (error) {
    if (error instanceof RunError) throw error;
    if (codeOf(error) !== "EPIPE")
      throw new RunError(`cannot write ${name}: ${causeOf(error)}; send it somewhere else`);
  }
}

export function writeFile(name: string, chunks: Iterable<Chunk>): Promise<void> {
  return explaining(name, () => {
    const destination = destinationOf(name);
    if (destination.kind === "descriptor") return pour(chunks, sinkOf(destination.descriptor));
    return destination.kind === "file"
      ? replaceFile(name, destination.path, chunks)
      : appendTo(destination.path, chunks);
  });
}

export function writeStdout(chunks: Iterable<Chunk>): Promise<void> {
  return explaining("the output", () => pour(chunks, sinkOf(1)));
}
