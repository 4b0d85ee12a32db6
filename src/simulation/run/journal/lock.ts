// One writer per journal, also across the hosts of a shared file system, with no lock that a killed process can keep.
// Each process makes a lock file of its own beside the journal, and then looks for the lock files of others. A lock file
// is dead once its process is known to be gone or has stopped touching it. No name is ever reused or taken over,
// so of two processes that start together at least one sees the other.
import { randomBytes } from "node:crypto";
import { rmSync, writeFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { Worker } from "node:worker_threads";
import { RunError } from "../../../support/errors.js";
import { HEARTBEAT_MS, isAlive, lockFilesOn, lockPath, pulseOf, SILENCE_MS, type Silences } from "./lock-files.js";

const ATTEMPTS = 4;

/**
 * The heartbeat has a thread of its own, since the main one may be busy for minutes with a large journal. It writes and
 * closes the file, which makes NFS pass the change on. "r+" fails on a removed file, and so never brings a lock back.
 */
const HEARTBEAT = `
  const path = require("node:worker_threads").workerData;
  let beats = 0;
  setInterval(() => {
    try {
      require("node:fs").writeFileSync(path, String(++beats), { flag: "r+" });
    } catch {}
  }, ${HEARTBEAT_MS});`;

export class JournalLock {
  private readonly path: string;
  private heartbeat: Worker | undefined;

  private constructor(journal: string) {
    this.path = lockPath(journal, randomBytes(4).toString("hex"));
    writeFileSync(this.path, "", { flag: "wx" });
    process.prependListener("exit", this.release);
  }

  /** `journal` is a real path, so that two names for one file meet the same lock files. */
  static async acquire(journal: string, silences: Silences = SILENCE_MS): Promise<JournalLock> {
    for (let attempt = 1; ; attempt++) {
      const lock = new JournalLock(journal);
      const others = lockFilesOn(journal).filter(({ path }) => path !== lock.path);
      if (others.length === 0) return lock.beat();
      // Our own file goes while we watch theirs, or two processes that start together would each wait for the other.
      lock.release();
      const alive = await Promise.all(others.map((lockFile) => isAlive(lockFile, silences)));
      const holder = others.find((_, index) => alive[index]) ?? (attempt > ATTEMPTS ? others[0] : undefined);
      if (holder) {
        throw new RunError(
          `${journal} is in use by process ${holder.pid} on ${holder.host}; wait for it, or give this run its own --journal`,
        );
      }
      await sleep(Math.random() * 50);
    }
  }

  /** This is false if the process was suspended for so long that another took it for dead. */
  get held(): boolean {
    return pulseOf(this.path) !== undefined;
  }

  readonly release = (): void => {
    void this.heartbeat?.terminate();
    process.off("exit", this.release);
    rmSync(this.path, { force: true });
  };

  private beat(): this {
    this.heartbeat = new Worker(HEARTBEAT, { eval: true, execArgv: [], workerData: this.path });
    this.heartbeat.unref();
    return this;
  }
}
