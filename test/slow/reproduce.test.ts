import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { expectOneLineError, ROOT, rowsOf, sandbox } from "../helpers/cli.js";

const cli = sandbox();
const SMALL = readFileSync(join(ROOT, "test/fixtures/version-1/small.toml"), "utf8");
const text = (name) => readFileSync(cli.path(name), "utf8");
const save = (name, contents) => writeFileSync(cli.path(name), contents);
save("small.toml", SMALL);

test("a reproduction writes its data, figures and report, and the report's commands remake them", () => {
  expect(cli.rows("reproduce small.toml --out out/deep").map(({ verdict }) => verdict)).toEqual(["pass", "pass"]);
  expect(readdirSync(cli.path("out/deep")).sort()).toEqual([
    "claims.csv",
    "claims.md",
    "report.html",
    "small.csv",
    "small.png",
    "small.svg",
  ]);
  const report = text("out/deep/report.html");
  expect(report).not.toMatch(/<script|<link|src(set)?="(?!data:)/);
  const [sweep, , plot] = [...report.matchAll(/<pre>cuckoo-pages (.*)<\/pre>/g)].map(([, call]) => call);
  cli.ok(sweep);
  cli.ok(plot);
  for (const name of ["small.csv", "small.svg"]) expect(text(name)).toBe(text(`out/deep/${name}`));
});

test("a folder stands for its experiment files", () => {
  mkdirSync(cli.path("folder"));
  expectOneLineError(cli.run("reproduce folder"), 2, /has no .toml file/);
  for (const name of ["b.toml", "a.toml", "notes.txt"]) save(`folder/${name}`, SMALL);
  expect(cli.ok("reproduce folder")).toBe(cli.ok("reproduce folder/a.toml folder/b.toml"));
  expectOneLineError(cli.run("reproduce folder/*.toml"), 2, /give the folder, folder$/m);
});

test("a wrong expected value fails, with exit 1, and users' text stays text", () => {
  save(
    "wrong.toml",
    SMALL.replace("0.9746", "0.95").replace("load at t=8", "<script>x</script>").replace("A small", '\\"><img src=x>'),
  );
  const { status, stdout, stderr } = cli.run("reproduce wrong.toml --out wrong --seed <i>");
  expect(status).toBe(1);
  expect(rowsOf(stdout).map(({ verdict }) => verdict)).toEqual(["fail", "pass"]);
  expect(stderr).toContain("1 of 2 claims fail");
  for (const name of ["report.html", "claims.md"]) expect(text(`wrong/${name}`)).not.toMatch(/<script|<img src=x|<i>/);
});

test("a quick run says so, and widens a tolerance by the interval", () => {
  const [claim] = cli.rows("reproduce small.toml --quick --out quick");
  const row = rowsOf(text("quick/small.csv")).find(({ variant, t }) => variant === "choose-k" && t === "8");
  expect(row.trials).toBe("3");
  expect(Number(claim.tolerance)).toBeCloseTo(0.003 + (row.load_ci_high - row.load_mean), 5);
  expect(claim.note).toMatch(/^Quick: 3 trials/);
  for (const name of ["report.html", "claims.md"]) expect(text(`quick/${name}`)).toContain("quick run");
});

test("shards finish a reproduction, byte for byte, and shared trials run once", () => {
  save("twin.toml", SMALL);
  const call = "reproduce small.toml twin.toml --trials 3";
  for (const shard of [1, 2]) expect(cli.ok(`${call} --shard ${shard}/2 --journal r${shard}.journal`)).toBe("");
  expect(cli.ok("merge r2.journal r1.journal --out merged")).toBe(cli.ok(`${call} --out whole`));
  for (const name of readdirSync(cli.path("whole"))) expect(text(`merged/${name}`)).toBe(text(`whole/${name}`));
  const values = (text("r1.journal") + text("r2.journal"))
    .match(/(?<="values":\[)[^\]]*/g)
    .join()
    .split(",");
  expect(values.length).toBe(rowsOf(text("whole/small.csv")).length * 3);
});

test("an experiment may have several grids, and any setting", () => {
  const grid = (lines) => `[[grid]]\nvariant = "disjoint"\nn = 64\n${lines}\n`;
  const claim = 'name = "c"\ncheck = "at-most"\ncolumn = "pages_mean"\npaper = 2\ntolerance = 0\nreason = "r"';
  const grids = grid('hashing = "split"\nload = 0.5') + grid("fingerprint = 4\nload = 0.25\ntrials = 3");
  save("grids.toml", `title = "t"\ncommand = "lookup-cost"\n${grids}[[claim]]\n${claim}\nwhere = { fingerprint = 4 }`);
  cli.ok("reproduce grids.toml --out grids");
  expect(rowsOf(text("grids/grids.csv"))).toMatchObject([
    { hashing: "split", trials: "20" },
    { fingerprint: "4", trials: "3" },
  ]);
});

test.each([
  ["trials = 12", "trails = 12", /bad.toml: grid.trails: unknown key; did you mean trials/],
  ["trials = 12", "trials = 0", /bad.toml: grid.trials 0 is too small/],
  ["trials = 12", "load = 0.9", /bad.toml: grid.load: sweep has no use/],
  ["trials = 12", "trials = ", /bad.toml:7: /],
  ["tolerance = 0.003", "tolerence = 0.003", /claim\[1\].tolerence: unknown key; did you mean tolerance/],
  ["paper = 0.9746", 'paper = ""', /claim\[1\].paper: expected number/],
  ['reason = "None."', "", /claim\[2\].reason: is missing/],
  ["t = 8 }", "t = 9 }", /claim\[1\].where: selects no row/],
  ['column = "load_mean"', 'column = "load_men"', /claim\[1\].column: .*did you mean load_mean/],
  ['"above"', '"over"', /claim\[2\].check: must be one of/],
  ['{ variant = "overlap" }', '{ variant = "other" }', /claim\[2\].than.variant/],
  ["[grid]", 'figure = "../x"\n[grid]', /bad.toml: figure: must be/],
])("changing %s to %s is refused with the file and the key", (from, to, message) => {
  save("bad.toml", SMALL.replace(from, to));
  expectOneLineError(cli.run("reproduce bad.toml"), 2, message);
});
