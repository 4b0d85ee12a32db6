// The lock files of lock.ts, and how to tell whether their owners live.
import { createHash } from "node:crypto";
import { closeSync, fstatSync, openSync, readdirSync, readFileSync, readlinkSync, rmSync } from "node:fs";
import { hostname } from "node:os";
import { basename, dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { codeOf } from "../../../support/system-errors.js";

export const HEARTBEAT_MS = 250;
/** How long a lock file must stay untouched to count as dead. A network file system may show a touch seconds late. */
export const SILENCE_MS = { here: 4_000, elsewhere: 20_000 };
export type Silences = typeof SILENCE_MS;

export interface LockFile {
  path: string;
  pid: number;
  host: string;
  /** Its process number means to us what it meant to its owner. */
  isLocal: boolean;
}

/** Containers, and machines from one image, can share a host name and yet number their processes apart. */
function processSpace(): string {
  try {
    const identity = readFileSync("/proc/sys/kernel/random/boot_id", "utf8") + readlinkSync("/proc/self/ns/pid");
    return createHash("sha256").update(identity).digest("hex").slice(0, 8);
  } catch {
    return "00000000";
  }
}

const PLACE = `${hostname().replace(/[^\w-]/g, "_")}--${processSpace()}`;

function lockPrefix(journal: string): string {
  // Hidden, so that a glob over the journals does not pick it up.
  return `.${basename(journal)}.lock.`;
}

export function lockPath(journal: string, id: string): string {
  return join(dirname(journal), `${lockPrefix(journal)}${PLACE}.${process.pid}.${id}`);
}

export function lockFilesOn(journal: string): LockFile[] {
  const prefix = lockPrefix(journal);
  return readdirSync(dirname(journal)).flatMap((name) => {
    const parts = name.startsWith(prefix) && /^([\w-]*)\.(\d+)\.[0-9a-f]{8}$/.exec(name.slice(prefix.length));
    if (!parts) return [];
    const host = parts[1].replace(/--[0-9a-f]{8}$/, "");
    return [{ path: join(dirname(journal), name), host, pid: Number(parts[2]), isLocal: parts[1] === PLACE }];
  });
}

/** Changes with each heartbeat, and is undefined if the lock file is gone. NFS answers a stat from its cache, but not an open. */
export function pulseOf(path: string): string | undefined {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, "r");
    return `${fstatSync(descriptor).mtimeMs} ${readFileSync(descriptor, "utf8")}`;
  } catch (error) {
    // Another user's lock file may be unreadable. Nothing shows that it is dead, so it counts as beating.
    return ["ENOENT", "ESTALE"].includes(codeOf(error) ?? "") ? undefined : String(performance.now());
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

function isGone({ isLocal, pid }: LockFile): boolean {
  try {
    if (isLocal) process.kill(pid, 0);
    return false;
  } catch (error) {
    return codeOf(error) === "ESRCH";
  }
}

/** Watches for a heartbeat, which needs no agreement between clocks. Removes the lock file if it is dead. */
export async function isAlive(lockFile: LockFile, silences: Silences): Promise<boolean> {
  const before = pulseOf(lockFile.path);
  const silence = lockFile.isLocal ? silences.here : silences.elsewhere;
  for (let waited = 0; waited < silence && !isGone(lockFile); waited += HEARTBEAT_MS / 5) {
    await sleep(HEARTBEAT_MS / 5);
    const now = pulseOf(lockFile.path);
    if (now === undefined || now !== before) return now !== undefined;
  }
  rmSync(lockFile.path, { force: true });
  return false;
}
