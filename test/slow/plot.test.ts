import { readFileSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { questionOf } from "../../src/questions/index.js";
import { drawResults } from "../../src/questions/results.js";
import { svgToPng } from "../../src/results/figures/draw.js";
import { panelsOf } from "../../src/results/figures/panels.js";
import { expectOneLineError, sandbox } from "../helpers/cli.js";
import { resultsIn } from "../helpers/studies.js";

const cli = sandbox();
const textsOf = (svg) => [...svg.matchAll(/>([^<>]+)<\/text>/g)].map(([, text]) => text);
const draw = async (csv, choices) => drawResults([await resultsIn(csv)], choices);

async function panelsFor(call, choices = {}) {
  const results = await Promise.all([call].flat().map((each) => resultsIn(cli.ok(each))));
  const figure = await questionOf(results[0].command).figure();
  return panelsOf(
    results.map((each) => ({ ...each, figure })),
    choices,
  );
}
const seriesOf = ({ marks }) => [...new Set(marks.map(({ series }) => series))];

test.each([
  [
    "sweep --n 9600 --t 2,4,8,16,n --trials 5",
    ["page size t (slots)", "n", "disjoint", "paper", "fitted curve", "lower bound of choose-k", "limit, n → ∞"],
  ],
  ["sweep --n 960 --t 16", ["variant", "d=2, k=2, t=16, n=960, exact", "overlap"]],
  ["threshold --n 960 --t 4,8 --per-trial", ["page size t (slots)", "trials: range and quartiles"]],
  ["threshold --n 960 --stash 0..3", ["stash size (items)"]],
  [
    "insert-cost --n 960",
    ["load (items / slots), stretched towards 1", "mean probes per insert", "d=2, k=2, t=8, n=960, bfs"],
  ],
  ["insert-cost --n 960 --t 4..6 --load 0.8 --per-trial", ["page size t (slots)", "d=2, k=2, n=960, bfs, load=0.8"]],
  [
    "failure --n 64 --items 60 --stash 0,1,9 --trials 500",
    ["failure rate", "none", "none seen, dotted to upper bound"],
  ],
  [
    "failure --variant disjoint --n 32,40 --items 8 --method rare --trials 2",
    ["bits: −log₂ of the failure rate", "proved bound"],
  ],
  ["lookup-cost --n 960 --load 0.5,0.8,1", ["mean pages per look-up", "load not reached"]],
  ["size --variant disjoint --items 100,1000 --proved", ["items", "slots per item"]],
  ["theory --t 2,4,8", ["limit, n → ∞", "lower bound of choose-k"]],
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

test("whatever varies is the axis or a series", async () => {
  const [byK, ...more] = await panelsFor("threshold --n 960 --k 1..3 --trials 2");
  expect([byK.x.title, more]).toEqual(["bucket size k (slots)", []]);
  const curves = await panelsFor("failure --n 64 --n 96 --n 256 --load 0.95,0.96");
  expect(curves.map((panel) => [panel.x.title, seriesOf(panel)])).toEqual([
    ["table size n (slots)", ["load=0.95", "load=0.96"]],
  ]);
});

test("the user may choose, and panels that are compared share a scale and say how they differ", async () => {
  const call = "threshold --n 960 --k 1,2 --d 2,3 --stash 0,4 --trials 2";
  const panels = await panelsFor([call, `${call} --seed b`], { x: "stash", y: "load_max", series: ["d"] });
  expect(panels.map(({ title }) => title.join(" "))).toEqual(
    ["1", "b"].flatMap((seed) => [1, 2].map((k) => `f.csv choose-k, k=${k}, t=8, n=960, seed=${seed}, exact`)),
  );
  for (const panel of panels)
    expect([panel.x, panel.y, seriesOf(panel)]).toEqual([panels[0].x, panels[0].y, ["d=2", "d=3"]]);
  await expect(panelsFor(call, { y: "load_men" })).rejects.toThrow(/did you mean load_mean/);
});

test("a value just short of 1 is not labelled 1, and a title is drawn", async () => {
  const texts = textsOf(await draw("variant,d,k,t,load_mean\noverlap,2,8,8,0.99996\n", { title: "Nearly full" }));
  expect(texts).toEqual(expect.arrayContaining(["0.99996", "Nearly full", "measured"]));
});

test("files of one row each share a panel, and a label keeps clear of the limit", async () => {
  const panels = await panelsFor(["threshold --n 96 --max-probes 9999", "threshold --n 96000 --variant overlap"]);
  expect(panels.flatMap(seriesOf)).toHaveLength(2);
  expect(panels).toHaveLength(1);
  const [{ marks }] = await panelsFor("threshold --n 960 --variant all --trials 3");
  const limitOf = ({ series }) => marks.find((mark) => mark.series === series && mark.role.startsWith("limit")).y;
  for (const mark of marks.filter(({ label }) => label)) expect(mark.isLabelBelow).toBe(limitOf(mark) > mark.y);
});

test("too many colours become panels, and the rest are in order under a plain name", async () => {
  const csv = cli.ok("sweep --n 960 --k 3,2 --t 6,4,12,n --trials 3");
  const texts = textsOf(await draw(csv, { x: "k", y: "load_sd", series: ["variant", "t"] }));
  expect(texts.filter((text) => /^t=/.test(text))).toEqual(["t=4", "t=6", "t=12", "t=n"]);
  expect(texts.filter((text) => text === "standard deviation of the load")).toHaveLength(3);
});

test("sizes are on a log scale beside their items, under a target that is a power of two", async () => {
  const [panel] = await panelsFor("size --variant disjoint --k 4 --items 1e4,1e6 --failure 2^-40 --proved", { y: "n" });
  expect([panel.x.log, panel.y.log, panel.title.join()]).toEqual([true, true, expect.stringContaining("2^-40")]);
});

test("costs have ticks where they rise, and a churn has an axis from 0", async () => {
  const labels = ({ x }) => x.ticks.map(([, label]) => label);
  const [byLoad] = await panelsFor("insert-cost --n 9600 --trials 2");
  expect(labels(byLoad)).toEqual(expect.arrayContaining(["0.85", "0.9", "0.93"]));
  const [byChurn] = await panelsFor("lookup-cost --n 960 --load 0.5 --churn 0,1,10,100 --trials 2");
  expect([byChurn.x.title, labels(byChurn)]).toEqual([expect.stringMatching(/^churn/), ["0", "1", "10", "100"]]);
});

test("a curve whose formula is undetermined is not drawn", async () => {
  const loads = { 16: 0.9, 24: 0.926, 32: 0.933, 64: 0.97 };
  const rows = Object.entries(loads).map(([t, load]) => `choose-k,2,2,${t},${load}\n`);
  const csv = `variant,d,k,t,load_mean\n${rows.join("")}`;
  expect(cli.ok("fit -", { input: csv })).toContain("undetermined");
  expect(textsOf(await draw(csv))).not.toContain("fitted curve");
});

test("a rate that has only an upper end is drawn there", async () => {
  const [{ marks }] = await panelsFor("failure --variant disjoint --n 512 --load 0.78 --churn 10 --method formula");
  expect(marks.map(({ role }) => role)).toContain("upper end only");
});

test("control characters in a title leave the SVG well-formed", async () => {
  const svg = await draw(cli.ok("sweep --n 96 --t 4,8"), { title: "a\x01b\x1b\uffff\ud800 😀" });
  expect(textsOf(svg)).toContain("a\ufffdb\ufffd\ufffd\ufffd 😀");
  // resvg's parser refuses what is not XML.
  expect((await svgToPng(svg)).length).toBeGreaterThan(0);
});
