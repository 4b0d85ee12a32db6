import fc from "fast-check";
import { expect, test } from "vitest";
import { fitRows } from "../../../src/results/curves/fits.js";
import { resultsIn as read } from "../../helpers/studies.js";

const CLEAN = "variant,d,k,t,n,load_mean\nchoose-k,2,2,8,1209600,0.9746\noverlap,2,2,1024,1048576,0.965\n";
const ROWS = [
  { variant: "choose-k", d: 2, k: 2, t: 8, n: 1209600, load_mean: 0.9746 },
  { variant: "overlap", d: 2, k: 2, t: 1024, n: 1048576, load_mean: 0.965 },
];
const GERMAN = CLEAN.replaceAll(",", ";").replaceAll(".", ",");
const eachLine = (change) => CLEAN.replace(/.+/g, change);

test.each(
  Object.entries({
    "a byte-order mark": `\uFEFF${CLEAN}`,
    "UTF-16": Buffer.from(`\uFEFF${CLEAN}`, "utf16le"),
    "big-endian UTF-16 with no mark": Buffer.from(CLEAN, "utf16le").swap16(),
    "Windows-1252 in a title": Buffer.from(`Größe\n${CLEAN}`, "latin1"),
    CRLF: CLEAN.replaceAll("\n", "\r\n"),
    "CR alone": CLEAN.replaceAll("\n", "\r"),
    "semicolons and decimal commas": GERMAN,
    "those and grouping points": GERMAN.replace("1024", "1.024").replace("1209600", "1.209.600"),
    "grouping commas": CLEAN.replace("1024", '"1,024"').replace("1209600", '"1,209,600"'),
    "grouping spaces": CLEAN.replace("1209600", "1\u00a0209\u00a0600"),
    "quoted decimal commas": CLEAN.replace(/0\.(\d+)/g, '"0,$1"'),
    tabs: CLEAN.replaceAll(",", "\t"),
    "header case and spaces": CLEAN.replace("variant,d", " Variant , D").replace("load_mean", "Load Mean"),
    "reordered columns": eachLine((line) => line.split(",").reverse().join()),
    "extra columns": eachLine((line) => `x,${line},,`),
    "blank rows": eachLine((line) => `${line}\n,,,,,\n`),
    "a title": `sep=,\n[draft] My "sweep, k=2\n\n${CLEAN}`,
    percentages: CLEAN.replace("0.9746", "97.46%").replace("0.965", "96.5 %"),
    "exponents and padded integers": CLEAN.replace("1209600", "1.2096E+06").replace(",8,", ",8.00,"),
    "a repeated header": CLEAN.replace("\noverlap", "\nvariant,d,k,t,n,load_mean\noverlap"),
    "Windows-1252 in a number": Buffer.from(CLEAN.replace("1209600", "1\x92209\x92600"), "latin1"),
    "R's row names and tabs": eachLine(
      (line, at) => (at ? `"${at}",` : "") + line.replace(/[a-z][\w-]*/g, '"$&"'),
    ).replaceAll(",", "\t"),
    "R's row names and spaces": eachLine(
      (line, at) => (at ? `"${at}",` : "") + line.replace(/[a-z][\w-]*/g, '"$&"'),
    ).replaceAll(",", " "),
    "JSON Lines": ROWS.map((row) => JSON.stringify(row)).join("\n"),
    "pandas' JSON by column": JSON.stringify(
      Object.fromEntries(Object.keys(ROWS[0]).map((name) => [name, { 0: ROWS[0][name], 1: ROWS[1][name] }])),
    ),
    "pandas' JSON by index": JSON.stringify({ ...ROWS }),
    "pandas' split JSON": JSON.stringify({
      columns: Object.keys(ROWS[0]),
      index: [0, 1],
      data: ROWS.map(Object.values),
    }),
    "JSON that was edited": `[\n${JSON.stringify(ROWS[0])},\n${JSON.stringify(ROWS[1], null, 1)}\n]`,
    JSON: JSON.stringify(ROWS, null, 2),
  }),
)("a file with %s reads like the clean one", async (_, contents) => {
  for (const chunkSize of [1, 65536])
    expect(await read(contents, chunkSize)).toEqual({ command: "sweep", rows: ROWS, name: "f.csv" });
});

test.each([
  ["", /f.csv:1: there is nothing/],
  ["hello\nworld\n", /f.csv:1: found no CSV header/],
  [CLEAN.split("\n")[0], /f.csv:1: there are no rows/],
  [CLEAN.replace("0.965", "96.5"), /f.csv:3: load_mean "96.5" is not from 0 to 1/],
  [CLEAN.replace("0.965", "0,965"), /f.csv:3: this row has 7 cells/],
  [CLEAN.replace(",0.965", ""), /f.csv:3: this row has 5 cells/],
  [CLEAN.replace("0.965", ""), /f.csv:3: load_mean "" is empty/],
  [CLEAN.replace("0.965", "#VALUE!"), /f.csv:3: .* is not a number/],
  [CLEAN.replace("0.965", '"0.965'), /f.csv:3: a quotation mark/],
  [
    `${CLEAN.replace("mean", "mean,remark").replace("46\n", '46,"so\n').trim()},so"`,
    /f.csv:2: .*would hide the row on line 3/,
  ],
  [`remark,${CLEAN.replace("\nch", '\n"so,ch').replace("\nov", '\nso",ov')}`, /f.csv:2: a quotation mark/],
  [CLEAN.replace("1024", "1.024"), /f.csv:3: t "1.024" is not a whole number/],
  [`title\n${CLEAN.replace("overlap", "overlp")}`, /f.csv:4: .*did you mean overlap/],
  [CLEAN.replace(",n,", ",T,"), /f.csv:1: there are two columns named t/],
  [CLEAN.replace("load_mean", "mean"), /f.csv:1: there is no column load_mean/],
  [GERMAN.replace("0,965", "0.965"), /f.csv:3: .*use one mark throughout/],
  ["variant;d;k;t;load_mean\noverlap;2;2;16.000;97%\n", /f.csv:2: .*could be a decimal or thousands/],
  [JSON.stringify([ROWS[0], { ...ROWS[1], k: true }], null, 1), /f.csv:10: k "true" is not a number/],
  ['[\n{"k": NaN},\n{}\n]', /f.csv:2: the JSON is broken/],
  ['[\n{"k": 2},\n\n]', /f.csv:4: the JSON is broken/],
  [`[\n${JSON.stringify(ROWS[0])},\n${JSON.stringify(ROWS[1])},\n`, /f.csv:3: the JSON is broken/],
  [`${JSON.stringify(ROWS[0])}\n{"k": 2`, /f.csv:2: the JSON is broken/],
  ["t,load_mean\n8,0.97", /f.csv:1: there are no columns variant, d, k;/],
  ["variant,d,k,t,strategy,load_mean\noverlap,2,2,4,exact,0.9\noverlap,2,2,8,,0.9", /f.csv:3: strategy is empty/],
  ["variant,d,k,t,strategy,load_mean\noverlap,2,2,8,exact.,0.9", /f.csv:2: strategy .*did you mean exact/],
  ['[\n{"k": 2,,}]', /f.csv:2: the JSON is broken/],
])("%j is refused with its line and cause", async (contents, message) => {
  await expect(read(contents)).rejects.toThrow(message);
});

test("sizes that differ only by rounding share a curve, and other sizes and limits do not", () => {
  const rowsFor = (size, more) =>
    [2, 3, 7, 16, size].map((t) => ({
      variant: "overlap",
      d: 2,
      k: 2,
      t,
      n: size - (size % t),
      load_mean: 1 - 0.5 / t,
      ...more,
    }));
  const fits = fitRows([...rowsFor(1000), ...rowsFor(1500), ...rowsFor(1500, { stash: 4 })], "load_mean");
  expect(fits.map(({ settings, members }) => [settings.n, settings.stash, members.length])).toEqual([
    [1000, null, 5],
    [1500, null, 5],
    [1500, 4, 5],
  ]);
});

test("where a file is cut into pieces makes no difference", async () => {
  const lines = Array.from({ length: 300 }, (_, trial) => `overlap;2;2;8;"é\n${trial % 2}";${trial};0,9${trial}`);
  const text = `variant;d;k;t;seed;trial;load\n${[...lines, lines[7]].join("\n")}`;
  const whole = await read(text);
  expect(whole.rows).toMatchObject([
    { seed: "é\n0", trials: 150 },
    { seed: "é\n1", trials: 150 },
  ]);
  const saved = fc.tuple(fc.constantFrom("\n", "\r\n", "\r"), fc.constantFrom("utf8", "utf16le", "latin1"));
  const property = fc.asyncProperty(saved, fc.integer({ min: 20, max: 3000 }), async ([ending, encoding], size) => {
    expect(await read(Buffer.from(text.replaceAll("\n", ending), encoding), size)).toEqual(whole);
  });
  await fc.assert(property, { seed: 20, numRuns: 30 });
});

test("a number that can be read both ways waits for a later cell to show the mark", async () => {
  const { rows } = await read("variant;d;k;t;load_mean\noverlap;2;2;16.000;97%\noverlap;2;2;8;0,9\n");
  expect(rows.map(({ t }) => t)).toEqual([16000, 8]);
});
