import { readFileSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { svgToPng } from "../../src/figures/draw.js";
import { drawResults } from "../../src/questions/results.js";
import { expectOneLineError, sandbox } from "../helpers/cli.js";
import { resultsIn } from "../helpers/studies.js";

const cli = sandbox();
const textsOf = (svg) => [...svg.matchAll(/>([^<>]+)<\/text>/g)].map(([, text]) => text);
const draw = async (csv) => drawResults([await resultsIn(csv)]);

test.each([
  [
    "sweep --n 9600 --t 2,4,8,16,n --trials 5",
    ["page size t (slots)", "n", "disjoint", "paper", "fitted curve", "lower bound", "limit, n → ∞"],
  ],
  ["sweep --n 960 --t 16", ["variant", "d=2, k=2, t=16, n=960", "overlap"]],
  ["threshold --n 960 --t 4,8 --per-trial", ["page size t (slots)", "measured, 95% interval"]],
  ["threshold --n 960 --stash 0..3", ["stash size (items)"]],
  ["insert-cost --n 960", ["load (items / slots)", "mean probes per insert", "d=2, k=2, t=8, n=960"]],
  ["insert-cost --n 960 --t 4..6 --load 0.8 --per-trial", ["page size t (slots)", "d=2, k=2, n=960, load=0.8"]],
  ["failure --n 64 --items 60 --stash 0,1,9 --trials 500", ["failure rate", "no failure: upper bound"]],
  ["theory --t 2,4,8", ["limit, n → ∞", "lower bound"]],
])("the results of %s get their own figure", async (call, texts) => {
  const warn = vi.spyOn(console, "warn");
  const svg = await draw(cli.ok(call));
  expect(warn).not.toHaveBeenCalled();
  expect(textsOf(svg)).toEqual(expect.arrayContaining(texts));
  expect(svg).not.toMatch(/NaN|Infinity/);
});

test("coefficients and curves are drawn too", async () => {
  cli.ok("theory --variant choose-k --t 2..6 --out limits.csv");
  for (const call of ["fit limits.csv", "fit limits.csv --curve"])
    expect(textsOf(await draw(cli.ok(call)))).toContain("fitted curve");
});

test("plot draws from saved results what --plot drew", () => {
  const csv = cli.ok("sweep --n 960 --t 2,4,8,16 --plot direct.svg");
  cli.ok("plot - --out piped.svg", { input: csv });
  expect(readFileSync(cli.path("piped.svg"), "utf8")).toBe(readFileSync(cli.path("direct.svg"), "utf8"));
  cli.ok("plot - --out piped.png", { input: csv });
  expect(readFileSync(cli.path("piped.png")).toString("latin1", 1, 4)).toBe("PNG");
});

test("a PNG has its text", async () => {
  const svg = await draw(cli.ok("theory --t 2,4"));
  expect((await svgToPng(svg)).length).toBeGreaterThan(
    1.3 * (await svgToPng(svg.replace(/<text.*?<\/text>/g, ""))).length,
  );
});

test("results with nothing in them are refused", () => {
  expectOneLineError(
    cli.run("plot - --out x.svg", { input: cli.ok("insert-cost --n 960 --load 1") }),
    2,
    /nothing to draw/,
  );
});
