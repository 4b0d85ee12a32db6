import fc from "fast-check";
import { expect, test } from "vitest";
import { SWEEP_COLUMNS } from "../../../src/questions/load/rows.js";
import { FORMATS } from "../../../src/results/formats/index.js";
import { typesetNumber } from "../../../src/results/formats/latex-text.js";
import { plainDecimal } from "../../../src/results/rows/cells.js";
import { resultsIn } from "../../helpers/studies.js";

const render = (name, table, width) =>
  [...FORMATS.find((format) => format.name === name).render(table, width)].join("");
const ROW = {
  variant: "overlap",
  d: 2,
  k: 2,
  t: 8,
  seed: "1",
  load_mean: 0.9377,
  load_min: 0.937,
  load_max: 0.938,
  limit: null,
};
const tableOf = (...rows) => ({
  columns: Object.fromEntries(Object.keys(ROW).map((name) => [name, SWEEP_COLUMNS[name]])),
  rows,
});

test("numbers are plain decimals that read back exactly", () => {
  const property = fc.property(fc.double({ noNaN: true, noDefaultInfinity: true }), (value) => {
    expect(plainDecimal(value)).toMatch(/^-?\d+(\.\d+)?$/);
    expect(Number(plainDecimal(value)) === value).toBe(true);
  });
  fc.assert(property, { seed: 13, numRuns: 1000 });
});

test("no seed reaches a spreadsheet as a formula, and each is read back as it was", async () => {
  expect(render("csv", tableOf({ ...ROW, seed: "=1+1" }))).toContain(",'=1+1,");
  const seeds = fc.string({ unit: fc.constantFrom(..."=+-@',;\"|a1é"), minLength: 1 });
  const property = fc.asyncProperty(seeds, fc.constantFrom("csv", "tsv", "json"), async (seed, format) => {
    const text = render(format, tableOf({ ...ROW, seed }));
    if (format !== "json") expect(text.split("\n")[1]).not.toMatch(/^(\w+[,\t]){4}"?[=+@-]/);
    expect((await resultsIn(text)).rows).toEqual([{ ...ROW, seed }]);
  });
  await fc.assert(property, { seed: 14, numRuns: 500 });
});

test("the terminal table says shared settings once, and drops lesser columns to fit", () => {
  expect(render("table", tableOf(ROW))).toBe(
    "d=2  seed=1\n\nvariant  k  t  load_mean  load_min  load_max\noverlap  2  8    0.93770   0.93700   0.93800\n",
  );
  const rows = [ROW, { ...ROW, variant: "disjoint" }];
  expect(render("table", tableOf(...rows), 30)).toMatch(
    /load_mean\n.*0.93770\n.*\n\nNo room for load_min,\sload_max\./,
  );
});

test("a narrow terminal folds an interval, and no width makes a line wrap or cuts a number", () => {
  const rows = ["choose-k", "overlap"].map((variant) => ({
    ...Object.fromEntries(Object.keys(SWEEP_COLUMNS).map((name) => [name, 0.5])),
    ...{
      variant,
      n: 1209600,
      seed: "a long seed".repeat(9),
      load_mean: 0.97617,
      load_ci_low: 0.97611,
      load_ci_high: 0.97623,
    },
  }));
  expect(render("table", { columns: SWEEP_COLUMNS, rows }, 80)).toContain("0.97617 ± 0.00006");
  for (let width = 30; width < 200; width++) {
    for (const isChosen of [false, true]) {
      const text = render("table", { columns: SWEEP_COLUMNS, rows, isChosen }, width);
      expect(Math.max(...text.split("\n").map((line) => line.length))).toBeLessThanOrEqual(width);
      expect(text).toContain("0.97617");
    }
  }
});

test("Markdown keeps text as text", () => {
  expect(render("markdown", tableOf({ ...ROW, seed: "<b>|[x](y)" }))).toContain("| &lt;b>\\|\\[x\\](y) |");
});

test.each(["table", "markdown"])("a %s is read back too, with a note that it is rounded", async (format) => {
  const rows = [
    { ...ROW, seed: "a |b" },
    { ...ROW, seed: "a |b", t: 16, load_min: null, limit: 0.95 },
  ];
  const notes = [];
  expect((await resultsIn(render(format, tableOf(...rows)), 99, (note) => notes.push(note))).rows).toEqual(rows);
  expect(notes).toEqual([expect.stringContaining("rounded")]);
});

test("LaTeX has the settings that vary, headings in words, and the rest in comments", () => {
  const columns = {
    ...tableOf().columns,
    load_ci_low: SWEEP_COLUMNS.load_ci_low,
    load_ci_high: SWEEP_COLUMNS.load_ci_high,
    note: { type: "text" },
  };
  const row = { ...ROW, load_ci_low: 0.9375, load_ci_high: 0.9379 };
  const rows = [row, { ...row, variant: "ring:0+1/0+3", t: 16, note: "it is\nodd" }];
  expect(render("latex", { columns, rows })).toBe(
    String.raw`% needs \usepackage{booktabs}
% d=2  k=2  seed=1
% Each mean is given with half of its 95% interval.
% note of row 2: it is
% odd
\begin{tabular}{@{}lrrrr@{}}
\toprule
variant & $t$ & load & least load & greatest load \\
\midrule
overlap & 8 & 0.93770 $\pm$ 0.00020 & 0.93700 & 0.93800 \\
ring:0+1/0+3 & 16 & 0.93770 $\pm$ 0.00020 & 0.93700 & 0.93800 \\
\bottomrule
\end{tabular}
`,
  );
});

test.each([
  ["≤ 4.1e-7", String.raw`$\le$ $4.1{\times}10^{-7}$`],
  ["1e-8 to 2e-6", String.raw`$10^{-8}$ to $2{\times}10^{-6}$`],
  ["≤ 2^-40.7", String.raw`$\le$ $2^{-40.7}$`],
  ["-0.5", "$-$0.5"],
])("%s is set as mathematics", (text, source) => {
  expect(typesetNumber(text).source).toBe(source);
});

test("brief Markdown has the columns of a terminal of 80", () => {
  const rows = ["choose-k", "overlap"].map((variant) => ({
    ...Object.fromEntries(Object.keys(SWEEP_COLUMNS).map((name) => [name, 0.5])),
    variant,
  }));
  const table = { columns: SWEEP_COLUMNS, rows };
  const headings = render("table", table, 80)
    .split("\n")
    .find((line) => line.startsWith("variant "));
  expect(render("markdown", { ...table, isBrief: true }).split("\n")[0]).toBe(
    `| ${headings.split(/ +/).join(" | ")} |`,
  );
});

test("no text can end a LaTeX cell, row or comment, or reach it unescaped", () => {
  const text = fc.oneof(fc.string({ unit: "binary" }), fc.string({ unit: fc.constantFrom(..."\\&%$#_{}~^\n[*é") }));
  const check = (seed) => {
    const all = render("latex", tableOf({ ...ROW, seed }, { ...ROW, seed: `x${seed}` })).split("\n");
    const lines = all.slice(all.indexOf("\\toprule"));
    const bare = lines[3].slice(0, -2).replace(/\$[^$]+\$|\\[a-zA-Z]+|\\./g, "");
    expect([lines.length, all.slice(0, all.indexOf("\\toprule") - 2).every((line) => line.startsWith("% "))]).toEqual([
      8,
      true,
    ]);
    expect(bare).toMatch(/^[ -~]+$/);
    expect(bare.replace(/[^&%$#_~^\\]/g, "")).toBe(lines[1].replace(/[^&]/g, ""));
  };
  fc.assert(fc.property(text, check), { seed: 1, numRuns: 300 });
});
