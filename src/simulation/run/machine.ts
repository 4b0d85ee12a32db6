// The cores and memory that this process may really use.
import { readFileSync } from "node:fs";
import { availableParallelism, freemem, totalmem } from "node:os";
import { posix } from "node:path";
import { largest, smallest } from "../../support/collections.js";

export interface Machine {
  cores: number;
  totalBytes: number;
  freeBytes: number;
}

function readOrEmpty(path: string): string {
  try {
    return readFileSync(path, "utf8");
  } catch {
    return "";
  }
}

/** The folders of this process's control groups and of all their parents, for versions 1 and 2. */
function groupFolders(root: string): string[] {
  const lines = readOrEmpty(`${root}/proc/self/cgroup`).matchAll(/^\d+:([^:]*):(\/.*)$/gm);
  return [...lines].flatMap(([, controllers, group]) => {
    const parts = group.split("/");
    return parts.map((_, depth) => posix.join(`${root}/sys/fs/cgroup`, controllers, ...parts.slice(0, depth + 1)));
  });
}

function tightest(limits: number[]): number {
  return smallest(limits.filter((limit) => limit > 0));
}

function numbers(folder: string, ...files: string[]): number[] {
  return files.flatMap((file) => readOrEmpty(`${folder}/${file}`).split(" ").map(Number));
}

/** The memory that a group can still take before it is slowed down or killed. Its idle file cache counts as free. */
function headroomOf(folder: string): number {
  const limit = tightest(numbers(folder, "memory.max", "memory.high", "memory.limit_in_bytes"));
  const used = largest(numbers(folder, "memory.current", "memory.usage_in_bytes"));
  const cache = [...readOrEmpty(`${folder}/memory.stat`).matchAll(/^(?:total_)?inactive_file (\d+)$/gm)].at(-1)?.[1];
  return Math.max(0, limit - Math.max(0, used - Number(cache ?? 0)));
}

/**
 * The tightest limits of this process's control group and its parents. Slurm sets its own on a parent of the task's group, where Node does not look,
 * and Node 20 reads no CPU quota at all. "max", −1 and a missing file are all no limit.
 */
export function groupLimits(root = ""): { cores: number; bytes: number; freeBytes: number } {
  const folders = groupFolders(root);
  const shares = folders
    .flatMap((folder) => [numbers(folder, "cpu.max"), numbers(folder, "cpu.cfs_quota_us", "cpu.cfs_period_us")])
    .map(([quota, period]) => quota / period);
  return {
    cores: Math.ceil(tightest(shares)),
    bytes: tightest(folders.flatMap((folder) => numbers(folder, "memory.max", "memory.limit_in_bytes"))),
    freeBytes: smallest(folders.map(headroomOf)),
  };
}

export function thisMachine(root = ""): Machine {
  const limits = groupLimits(root);
  const totalBytes = Math.min(totalmem(), process.constrainedMemory() || Infinity, limits.bytes);
  // Only Linux counts the file cache as free.
  const freeBytes = process.platform === "linux" ? Math.min(freemem(), totalBytes, limits.freeBytes) : totalBytes / 2;
  return { cores: Math.min(availableParallelism(), limits.cores), totalBytes, freeBytes };
}
