import * as fs from "node:fs";
import { expect, test, vi } from "vitest";
import { writeFile } from "../../src/cli/output/write.js";
import { expectOneLineError, sandbox } from "../helpers/cli.js";

// What the system says of a bind-mounted file, and of one that became read-only during the run.
vi.mock("node:fs", async (original) => {
  const real = await original();
  const refusal = (code) => Object.assign(new Error(code), { code });
  const refusing = (call, isRefused, code) => (a, b, c) => {
    if (isRefused(`${a}`, `${b}`)) throw refusal(code);
    return call(a, b, c);
  };
  return {
    ...real,
    fchownSync: vi.fn(real.fchownSync),
    writeSync: vi.fn(real.writeSync),
    renameSync: refusing(real.renameSync, (_, to) => /(mounted|locked)\.csv$/.test(to), "EBUSY"),
    openSync: refusing(real.openSync, (path) => /(locked\.csv|closed\/\..*)$/.test(path), "EACCES"),
  };
});

const cli = sandbox();
const text = (name) => fs.readFileSync(cli.path(name), "utf8");

test.each([
  "--out /dev/stdout >>a",
  "--out /dev/fd/7 7>>a",
  "--fit-out /proc/self/fd/7 7>>a",
  "--out /proc/$$/fd/8",
  "--plot link.svg >>a --out /dev/null",
])("%s adds to what the descriptor's file holds", (flags) => {
  const call = `node "$BIN" sweep --n 64 --t 8 --trials 2 --quiet ${flags}`;
  const { status, stderr } = cli.shell(`ln -sf /dev/stdout link.svg; echo first >a; exec 8>>a; ${call}; echo last >&8`);
  expect(status, stderr).toBe(0);
  expect(text("a")).toMatch(/^first\n(variant,|<svg).*\nlast\n$/s);
});

test("a file keeps its mode and its other names, and a link to no file stays a link", async () => {
  cli.shell("echo old >mode.csv; chmod 664 mode.csv; echo old >one.csv; ln one.csv two.csv; ln -s far.csv near.csv");
  for (const name of ["mode.csv", "one.csv", "near.csv"]) await writeFile(cli.path(name), ["new"]);
  expect(fs.statSync(cli.path("mode.csv")).mode & 0o777).toBe(0o664);
  expect(fs.lstatSync(cli.path("near.csv")).isSymbolicLink()).toBe(true);
  expect(["mode.csv", "two.csv", "far.csv"].map(text)).toEqual(["new", "new", "new"]);
});

test("two drafts of names that begin alike, in processes of one number, stay apart", async () => {
  const names = ["a", "b"].map((end) => `${"x".repeat(60)}${end}.csv`);
  const rowsOf = (name) => Array(3).fill(name.at(-5).repeat(2 ** 16));
  await Promise.all(names.map((name) => writeFile(cli.path(name), rowsOf(name))));
  expect(names.map((name) => text(name) === rowsOf(name).join(""))).toEqual([true, true]);
});

const lacksLists = !process.env.CI && cli.shell("touch probe; setfacl -m u:1:r probe").status !== 0;

test.skipIf(lacksLists)("a file keeps its access list, and gains none from its folder", async () => {
  const setUp = cli.shell(`mkdir lists; cd lists; echo old | tee with.csv >without.csv; chmod 640 *.csv
    setfacl -m u:1:rw,g::- with.csv; setfacl -d -m u:2:rw .`);
  expect(setUp.stderr).toBe("");
  const lists = () => cli.shell("getfacl -n lists/*.csv").stdout;
  const [before, { ino }] = [lists(), fs.statSync(cli.path("lists/with.csv"))];
  for (const name of ["with", "without"]) await writeFile(cli.path(`lists/${name}.csv`), ["new"]);
  expect([lists(), text("lists/with.csv")]).toEqual([before, "new"]);
  expect(before).toContain("user:1:rw-");
  expect(fs.statSync(cli.path("lists/with.csv")).ino).not.toBe(ino);
});

test("with no cp that can copy a list, the file is written in place", () => {
  cli.shell("echo old >plain.csv");
  const { ino } = fs.statSync(cli.path("plain.csv"));
  cli.ok("theory --t 2 --out plain.csv", { env: { PATH: cli.folder } });
  expect([fs.statSync(cli.path("plain.csv")).ino, text("plain.csv")]).toEqual([ino, expect.stringMatching(/^variant/)]);
});

test("every file that an output flag names is written", () => {
  cli.ok("sweep --n 64 --t 2,4,8,16 --trials 2 --plot a.svg --plot b.svg --fit-out a.fit.csv --fit-out b.fit.json");
  expect(text("a.svg")).toBe(text("b.svg"));
  expect([text("a.fit.csv"), text("b.fit.json")]).toEqual([
    expect.stringMatching(/^variant/),
    expect.stringMatching(/^\[/),
  ]);
  expectOneLineError(cli.run("sweep --n 64 --fit-out c.csv --fit-out ./c.csv"), 2, /is also the file of --fit-out/);
});

test("a file keeps its owner", async () => {
  // Only root can give a file away.
  cli.shell("echo old >owned.csv; chown 1:2 owned.csv || true");
  const { uid, gid } = fs.statSync(cli.path("owned.csv"));
  await writeFile(cli.path("owned.csv"), ["new"]);
  expect(fs.statSync(cli.path("owned.csv"))).toMatchObject({ uid, gid, size: 3 });
  expect(fs.fchownSync).toHaveBeenLastCalledWith(expect.anything(), uid, gid);
});

test("a descriptor that is full for the moment is tried again", async () => {
  fs.writeSync.mockImplementationOnce(() => {
    throw Object.assign(new Error("full"), { code: "EAGAIN" });
  });
  await writeFile(cli.path("patient.csv"), ["new"]);
  expect(text("patient.csv")).toBe("new");
});

test("where the rename or the folder is refused, the file is written in place", async () => {
  cli.shell("mkdir closed; echo 'old and long' | tee mounted.csv >closed/open.csv");
  for (const name of ["mounted.csv", "closed/open.csv"]) {
    await writeFile(cli.path(name), ["new"]);
    expect(text(name)).toBe("new");
  }
  expect(fs.readdirSync(cli.folder).filter((name) => name.endsWith(".tmp"))).toEqual([]);
});

test("where that is refused too, the complete draft is kept and named", async () => {
  cli.shell("echo old >locked.csv");
  const error = await writeFile(cli.path("locked.csv"), ["new"]).catch((thrown) => thrown);
  expect(fs.readFileSync(/the complete output is in (.*)/.exec(error.message)[1], "utf8")).toBe("new");
});

test("no output replaces a journal", () => {
  cli.ok("threshold --n 64 --journal run.journal");
  const before = text("run.journal");
  fs.symlinkSync("run.journal", cli.path("run.svg"));
  for (const flags of ["--out run.journal", "--fit-out run.journal", "--plot run.svg"]) {
    expectOneLineError(cli.run(`sweep --n 64 ${flags}`), 2, /is a journal/);
  }
  expect(text("run.journal")).toBe(before);
});

test("an extension that names no format gets a note", () => {
  expect(cli.run("theory --t 2 --out x.xlsx").stderr).toMatch(/^note: --out x.xlsx gets CSV/);
});

test.each([
  "check - --n 8 --witness mine.csv <mine.csv",
  "check /dev/stdin --n 8 --out alias.csv <mine.csv",
  "check /dev/fd/7 --n 8 --out mine.csv 7<mine.csv",
  "fit - --out mine.csv <alias.csv",
  "plot - --out alias.svg <mine.csv",
  "threshold --n 64 --journal mine.csv <mine.csv",
  "reproduce --out aliases <mine.csv",
])("%s is refused, and the input is kept", (call) => {
  const setUp =
    "echo 1,2 >mine.csv; mkdir -p aliases; for to in alias.{csv,svg} aliases/claims.csv; do ln -f mine.csv $to; done";
  expectOneLineError(cli.shell(`${setUp}; node "$BIN" ${call}`), 2, /is also (the file behind stdin|an input)/);
  expect(text("mine.csv")).toBe("1,2\n");
});

test("a device may be both stdin and an output", () => {
  expect(cli.shell('node "$BIN" theory --t 2 --out /dev/null </dev/null').status).toBe(0);
});
