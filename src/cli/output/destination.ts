// What the name of an output stands for.

import { randomBytes } from "node:crypto";
import { existsSync, lstatSync, readlinkSync, realpathSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { realPath } from "../../support/real-path.js";

export type Destination =
  /** A plain file, which may not exist yet. Only a complete output may replace it. */
  | { kind: "file"; path: string }
  /** A descriptor of this process, such as /dev/stdout. Whoever opened it has chosen where writing goes on. */
  | { kind: "descriptor"; path: string; descriptor: number }
  /** A device, a pipe or another process's descriptor, which is appended to. */
  | { kind: "stream"; path: string };

const DESCRIPTOR = /^\/(?:dev|proc\/(\d+)(?:\/task\/\d+)?)\/fd\/(\d+)$/;
const MOST_LINKS = 40;

function realFolder(path: string): string {
  return existsSync(dirname(path)) ? realPath(dirname(path)) : resolve(dirname(path));
}

/** Follows links one at a time: realpath would pass through a descriptor, and fail on a link to no file yet. */
export function destinationOf(name: string): Destination {
  let path = name;
  for (let links = 0; links < MOST_LINKS; links++) {
    path = join(realFolder(path), basename(path));
    const [isDescriptor, owner, descriptor] = DESCRIPTOR.exec(path) ?? [];
    if (isDescriptor) {
      const isOurs = owner === undefined || `/proc/${owner}` === realpathSync("/proc/self");
      return isOurs ? { kind: "descriptor", path, descriptor: Number(descriptor) } : { kind: "stream", path };
    }
    const stats = existsSync(dirname(path)) ? lstatSync(path, { throwIfNoEntry: false }) : undefined;
    if (!stats?.isSymbolicLink()) return { kind: !stats || stats.isFile() ? "file" : "stream", path };
    path = resolve(dirname(path), readlinkSync(path));
  }
  throw new Error("its links form a loop");
}

/**
 * A new name for a file's contents until they are complete. Random, since containers on one volume share their process
 * numbers; and short, so that it fits wherever the file's own name does.
 */
export function draftIn(folder: string, path: string): string {
  return join(folder, `.${basename(path).slice(0, 48)}.${randomBytes(8).toString("hex")}.tmp`);
}
