import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, linkSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { Journal } from "../../../src/simulation/run/journal/journal.js";
import { JournalLock } from "../../../src/simulation/run/journal/lock.js";
import { lockFilesOn, lockPath } from "../../../src/simulation/run/journal/lock-files.js";
import { Ledger } from "../../../src/simulation/run/ledger.js";
import { WHOLE } from "../../../src/simulation/run/shard.js";
import { ROOT, sandbox } from "../../helpers/cli.js";

// As on NFS, whose client answers these from its cache.
vi.mock("node:fs", async (original) => {
  const fs = await original();
  const cache = new Map();
  const statSync = (path, options) => {
    if (!path.includes(".lock.")) return fs.statSync(path, options);
    return cache.get(path) ?? cache.set(path, fs.statSync(path, options)).get(path);
  };
  return { ...fs, statSync };
});

const { path } = sandbox();
const NEVER = { here: Infinity, elsewhere: Infinity };
const deadPid = spawnSync("true").pid;
const lockOfDeadPid = (journal) => lockPath(journal, "00000000").replace(`.${process.pid}.`, `.${deadPid}.`);

test("of several takers exactly one gets the lock", async () => {
  const results = await Promise.allSettled([1, 2, 3].map(() => JournalLock.acquire(path("busy"))));
  expect(results.map(({ status }) => status).sort()).toEqual(["fulfilled", "rejected", "rejected"]);
  for (const { value } of results) value?.release();
});

test("a dead process's lock file goes at once, and a silent one in time even if its number is in use again", async () => {
  for (const [lockFile, silences] of [
    [lockOfDeadPid(path("stale")), NEVER],
    [lockPath(path("stale"), "00000001"), { here: 100, elsewhere: Infinity }],
  ]) {
    writeFileSync(lockFile, "");
    (await JournalLock.acquire(path("stale"), silences)).release();
    expect(existsSync(lockFile)).toBe(false);
  }
});

test.each([
  ["another host", (lockFile) => lockFile.replace(".lock.", ".lock.other-")],
  ["another pid namespace with our host name", (lockFile) => lockFile.replace(/--[0-9a-f]{8}\./, "--ffffffff.")],
  ["a release that names no namespace", (lockFile) => lockFile.replace(/--[0-9a-f]{8}\./, ".")],
])("a beating lockFile from %s stands, though no process here has its number", async (_, rename) => {
  const lockFile = rename(lockOfDeadPid(path("shared")));
  writeFileSync(lockFile, "");
  const beat = setInterval(() => writeFileSync(lockFile, `${performance.now()}`), 150);
  await expect(JournalLock.acquire(path("shared"), { here: 0, elsewhere: 60_000 })).rejects.toThrow(/in use/);
  clearInterval(beat);
  rmSync(lockFile);
});

test("a writer whose main thread is busy keeps its lock file", async () => {
  const script = `import { JournalLock } from "${ROOT}dist/simulation/run/journal/lock.js";
    await JournalLock.acquire(process.argv[1]); console.log("held"); for (;;);`;
  const child = spawn(process.execPath, ["--input-type=module", "--eval", script, path("resuming")]);
  await once(child.stdout, "data");
  const attempt = JournalLock.acquire(path("resuming"), { here: 20_000, elsewhere: 0 }).finally(() => child.kill());
  await expect(attempt).rejects.toThrow(`in use by process ${child.pid}`);
});

test("a writer that was taken over writes no more", async () => {
  const journal = await Journal.open(path("lost"), { call: {}, shard: WHOLE }, new Ledger([]), () => {});
  const before = readFileSync(path("lost"));
  rmSync(lockFilesOn(path("lost"))[0].path);
  expect(() =>
    journal.append(
      { series: [{ kind: "fill", variant: "disjoint", strategy: "exact" }], first: 0, step: 1, count: 1 },
      [[1]],
    ),
  ).toThrow(/has taken over/);
  journal.close();
  expect(readFileSync(path("lost"))).toEqual(before);
});

test("two spellings of one journal share a lock, and two journals that differ only in case do not", async () => {
  for (const name of ["run", "RUN"]) writeFileSync(path(name), "");
  // On a disk that tells case apart, a hard link is the nearest thing to a second spelling.
  if (!existsSync(path("Run"))) linkSync(path("run"), path("Run"));
  const lock = await JournalLock.acquire(path("run"));
  await expect(JournalLock.acquire(path("Run"))).rejects.toThrow(/is in use/);
  if (readdirSync(path("")).includes("RUN")) expect(lockFilesOn(path("RUN"))).toEqual([]);
  lock.release();
});
