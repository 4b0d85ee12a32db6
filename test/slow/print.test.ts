// Tables and figures as a paper takes them.
import { readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { COMMANDS } from "../../src/cli/catalogue.js";
import { ROOT, sandbox } from "../helpers/cli.js";

const cli = sandbox();
const SMALL = "--n 2^12 --trials 3";
const TABLES = [
  `sweep --k 2 --t 16 ${SMALL}`,
  `sweep --k 2,3 --t 4,16,n ${SMALL}`,
  `threshold --variant all --t 4 --d 2,3 --strategy random-walk,emptier-bucket --max-kicks 1e5 --stash 0,2 --hashing independent,distinct --n 960 --trials 3`,
  `threshold --variant list:0+1/1+2/2+3/3+4/4+5/5+6/6+7/0+7/0+4/1+5/2+6/3+7,overlap ${SMALL}`,
  `threshold --variant all --per-trial ${SMALL}`,
  `insert-cost --load 0.8,0.92 ${SMALL}`,
  `insert-cost --load 0.8,0.92 --per-trial ${SMALL}`,
  `lookup-cost --load 0.8,0.92 --churn 0,1 ${SMALL}`,
  "failure --variant disjoint --n 64 --items 8,52 --stash 0,1 --method trials,rare,formula,bound --trials 3",
  "size --items 1e9,1e10 --variant all --k 2,4 --entry-bytes 16 --costs",
  "size --like cryptotools --items 256,4096 --failure 2^-40",
  "filter --items 100 --false-positive 1%,0.1% --failure 1%",
  "filter --like redisbloom --n 1024 --items 10k --k 2,4",
  "theory --t 4,n",
  `check ${ROOT}test/fixtures/hashes/high-bits.csv --n 16384 --k 4 --strategy bfs,random-walk`,
  "instance --n 64 --items 3 --k 8",
  `fit ${ROOT}results/load-by-page-size.csv`,
  `merge ${ROOT}test/fixtures/version-3/merging.journal`,
  "reproduce --only load-by-page-size --trials 2",
];

function compiled(name, options, body) {
  const packages = "\\usepackage{booktabs}\\usepackage{graphicx}";
  writeFileSync(
    cli.path(`${name}.tex`),
    `\\documentclass[${options}]{article}${packages}\\begin{document}\n${body}\n\\end{document}\n`,
  );
  const { status, stdout } = cli.shell(`pdflatex -halt-on-error -interaction=nonstopmode ${name}.tex`);
  expect(status, stdout).toBe(0);
  return stdout;
}

test("the list below has every command that prints a table", () => {
  const printing = COMMANDS.filter(({ flags }) => flags.some(({ name }) => name === "format")).map(({ name }) => name);
  expect(new Set(TABLES.map((call) => call.split(" ")[0]))).toEqual(new Set(printing));
});

test.each(TABLES)("the LaTeX of %s fits an article", (call) => {
  const { stdout, stderr } = cli.run(`${call} --format latex`);
  const headings = /\\toprule\n(.*)/.exec(stdout)?.[1];
  expect(headings, stderr).toMatch(/^[^_]+&[^_]+$/);
  expect(compiled("table", "", stdout)).not.toMatch(/Overfull \\hbox/);
});

test("a table that is too wide is noticed by that test", () => {
  const wide = cli.ok(
    `sweep --t 16 ${SMALL} --format latex --columns variant,load_mean,load_sd,load_ci_low,load_ci_high,load_min,load_max,limit`,
  );
  expect([wide, compiled("table", "", wide)]).toEqual([
    expect.stringMatching(/% These columns may be wider/),
    expect.stringMatching(/Overfull \\hbox/),
  ]);
});

test.each([
  ["load-by-page-size", "229pt", 229],
  ["cost-by-load", "2in", 144],
  ["further/smallest-filter", "8cm", 226.77],
  ["further/rings-load", "7in", 504],
])("%s at a width of %s is that wide, with text of 7 pt or more", (results, width, points) => {
  cli.ok([
    "plot",
    `${ROOT}results/${results}.csv`,
    "--width",
    width,
    "--title",
    "A title that is longer than one column of a page",
    "--out",
    "f.svg",
    "--out",
    "f.png",
  ]);
  const svg = readFileSync(cli.path("f.svg"), "utf8");
  const [, printed, pixels] = /width="([\d.]+)pt" height="[\d.]+pt" viewBox="0 0 ([\d.]+)/.exec(svg);
  const smallest = Math.min(...[...svg.matchAll(/font-size="([\d.]+)px"/g)].map(([, size]) => Number(size)));
  expect([Number(printed), (smallest * printed) / pixels >= 7]).toEqual([points, true]);
  const log = compiled("figure", "twocolumn", "\\setbox0\\hbox{\\includegraphics{f.png}}\\message{[[\\the\\wd0]]}x");
  expect((Number(/\[\[([\d.]+)pt/.exec(log)[1]) * 72) / 72.27).toBeCloseTo(points, 0);
});

test.each([`plot ${ROOT}results/load-by-page-size.csv --out f.svg`, "theory --k 2 --plot f.svg"])(
  "each series of %s has its own marker",
  (call) => {
    cli.ok(call);
    const marks = readFileSync(cli.path("f.svg"), "utf8").matchAll(
      /aria-roledescription="point"[^>]* d="([^"]+)" fill="(#\w+)" fill-opacity="1"/g,
    );
    const pairs = [...marks].map(([, outline, colour]) => [outline, colour]);
    expect([0, 1].map((part) => new Set(pairs.map((pair) => pair[part])).size)).toEqual([3, 3]);
    expect(new Set(pairs.map(String)).size).toBe(3);
  },
);
