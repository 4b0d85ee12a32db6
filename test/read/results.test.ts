import { expect, test } from "vitest";
import { fitRows } from "../../src/curves/fits.js";
import { parseResults } from "../../src/read/results.js";
import { decodeText } from "../../src/read/source.js";
import { LAYOUTS } from "../helpers/studies.js";

const CLEAN = "variant,d,k,t,n,load_mean\nchoose-k,2,2,8,1209600,0.9746\noverlap,2,2,1024,1048576,0.965\n";
const ROWS = [
  { variant: "choose-k", d: 2, k: 2, t: 8, n: 1209600, load_mean: 0.9746 },
  { variant: "overlap", d: 2, k: 2, t: 1024, n: 1048576, load_mean: 0.965 },
];
const GERMAN = CLEAN.replaceAll(",", ";").replaceAll(".", ",");
const read = (contents) => parseResults("f.csv", decodeText(Buffer.from(contents), "f.csv"), LAYOUTS);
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
    JSON: JSON.stringify(ROWS, null, 2),
  }),
)("a file with %s reads like the clean one", (_, contents) => {
  expect(read(contents)).toEqual({ command: "sweep", rows: ROWS });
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
  [CLEAN.replace("1024", "1.024"), /f.csv:3: t "1.024" is not a whole number/],
  [`title\n${CLEAN.replace("overlap", "overlp")}`, /f.csv:4: .*did you mean overlap/],
  [CLEAN.replace(",n,", ",T,"), /f.csv:1: there are two columns named t/],
  [CLEAN.replace("load_mean", "mean"), /f.csv:1: there is no column load_mean/],
  [GERMAN.replace("0,965", "0.965"), /f.csv:3: .*use one mark throughout/],
  ["variant;d;k;t;load_mean\noverlap;2;2;16.000;97%\n", /f.csv:2: .*could be a decimal or thousands/],
  [JSON.stringify([ROWS[0], { ...ROWS[1], k: true }], null, 1), /f.csv:10: k "true" is not a number/],
  ['[\n{"k": NaN},\n{}\n]', /f.csv:2: the JSON is broken/],
  ['[\n{"k": 2},\n\n]', /f.csv:2: the JSON is broken/],
  ["variant,d,k,t,strategy,load_mean\noverlap,2,2,8,exact.,0.9", /f.csv:2: strategy .*did you mean exact/],
  ['[\n{"k": 2,,}]', /f.csv:2: the JSON is broken/],
])("%j is refused with its line and cause", (contents, message) => {
  expect(() => read(contents)).toThrow(message);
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
