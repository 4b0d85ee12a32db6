// The lock files of lock.ts, and how to tell whether their owners live.
import { createHash } from "node:crypto";
import { closeSync, fstatSync, openSync, readdirSync, readFileSync, readlinkSync, rmSync, statSync } from "node:fs";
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
  /** The lock was made on this machine, so its process number can be looked up here. */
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

/** The name starts with a dot, so that a glob over the journals does not pick it up. */
export function lockPath(journal: string, id: string): string {
  return join(dirname(journal), `.${basename(journal)}.lock.${PLACE}.${process.pid}.${id}`);
}

/** Whether `name`, in the journal's folder, is the journal. Many disks take two spellings of a name for one file. */
function namesJournal(name: string, journal: string): boolean {
  if (name === basename(journal)) return true;
  const [folded, ownFolded] = [name, basename(journal)].map((text) => text.normalize().toLowerCase());
  if (folded !== ownFolded) return false;
  const inodeOf = (path: string): bigint | undefined => statSync(path, { bigint: true, throwIfNoEntry: false })?.ino;
  return inodeOf(join(dirname(journal), name)) === inodeOf(journal);
}

export function lockFilesOn(journal: string): LockFile[] {
  return readdirSync(dirname(journal)).flatMap((file) => {
    const [isLockFile, name, place, pid] = /^\.(.*)\.lock\.([\w-]*)\.(\d+)\.[0-9a-f]{8}$/s.exec(file) ?? [];
    if (!isLockFile || !namesJournal(name, journal)) return [];
    const host = place.replace(/--[0-9a-f]{8}$/, "");
    return [{ path: join(dirname(journal), file), host, pid: Number(pid), isLocal: place === PLACE }];
  });
}

/**
 * Returns a text that changes with each heartbeat, or undefined if the lock file is gone. It opens the file, since NFS
 * may answer a stat from its cache.
 */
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
