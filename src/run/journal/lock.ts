// One writer a journal, also across the hosts of a shared file system, with no lock that a killed process can keep.
// Each process makes a claim file of its own beside the journal, and then looks for the claims of others. A claim
// is dead once its process is known to be gone or has stopped touching it. No name is ever reused or taken over,
// so of two processes that start together at least one sees the other.
import { randomBytes } from "node:crypto";
import { existsSync, readdirSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { basename, dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { RunError } from "../../model/errors.js";
import { codeOf } from "../system-errors.js";

const HEARTBEAT_MS = 250;
/** How long a claim must stay untouched to count as dead. A network file system may show a touch seconds late. */
const SILENCE_MS = { thisHost: 4_000, otherHost: 20_000 };
const ATTEMPTS = 4;
const HOST = hostname().replace(/[^\w-]/g, "_");

interface Claim {
  path: string;
  pid: number;
  host: string;
}

function claimPrefix(journal: string): string {
  // Hidden, so that a glob over the journals does not pick it up.
  return `.${basename(journal)}.lock.`;
}

function claimsOn(journal: string): Claim[] {
  const prefix = claimPrefix(journal);
  return readdirSync(dirname(journal)).flatMap((name) => {
    const parts = name.startsWith(prefix) && /^([\w-]*)\.(\d+)\.[0-9a-f]{8}$/.exec(name.slice(prefix.length));
    return parts ? [{ path: join(dirname(journal), name), host: parts[1], pid: Number(parts[2]) }] : [];
  });
}

function isGone({ host, pid }: Claim): boolean {
  try {
    if (host === HOST) process.kill(pid, 0);
    return false;
  } catch (error) {
    return codeOf(error) === "ESRCH";
  }
}

/** Watches for a heartbeat, which needs no agreement between clocks. Removes the claim if it is dead. */
async function isAlive(claim: Claim): Promise<boolean> {
  const touched = (): number | undefined => statSync(claim.path, { throwIfNoEntry: false })?.mtimeMs;
  const before = touched();
  const silence = claim.host === HOST ? SILENCE_MS.thisHost : SILENCE_MS.otherHost;
  for (let waited = 0; waited < silence && !isGone(claim); waited += HEARTBEAT_MS / 5) {
    await sleep(HEARTBEAT_MS / 5);
    const now = touched();
    if (now === undefined || now !== before) return now !== undefined;
  }
  rmSync(claim.path, { force: true });
  return false;
}

export class JournalLock {
  private readonly path: string;
  private readonly heartbeat: NodeJS.Timeout;

  private constructor(journal: string) {
    const owner = `${HOST}.${process.pid}.${randomBytes(4).toString("hex")}`;
    this.path = join(dirname(journal), claimPrefix(journal) + owner);
    writeFileSync(this.path, "", { flag: "wx" });
    this.heartbeat = setInterval(() => this.touch(), HEARTBEAT_MS).unref();
    process.on("exit", this.release);
  }

  /** `journal` is a real path, so that two names for one file meet the same claims. */
  static async acquire(journal: string): Promise<JournalLock> {
    for (let attempt = 1; ; attempt++) {
      const lock = new JournalLock(journal);
      const others = claimsOn(journal).filter(({ path }) => path !== lock.path);
      if (others.length === 0) return lock;
      // Step back while watching, so that two newcomers do not wait on each other.
      lock.release();
      const alive = await Promise.all(others.map(isAlive));
      const holder = others.find((_, index) => alive[index]) ?? (attempt > ATTEMPTS ? others[0] : undefined);
      if (holder) {
        throw new RunError(
          `${journal} is in use by process ${holder.pid} on ${holder.host}; wait for it, or give this run its own --journal`,
        );
      }
      await sleep(Math.random() * 50);
    }
  }

  /** False if this process was suspended for so long that another took it for dead. */
  get held(): boolean {
    return existsSync(this.path);
  }

  readonly release = (): void => {
    clearInterval(this.heartbeat);
    process.off("exit", this.release);
    rmSync(this.path, { force: true });
  };

  private touch(): void {
    try {
      utimesSync(this.path, new Date(), new Date());
    } catch {
      // The next write finds that the claim is gone, and says so.
    }
  }
}
