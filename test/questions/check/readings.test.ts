// A file is read in the one way that it can be, or else refused with the flags for each way.
import { readFileSync } from "node:fs";
import fc from "fast-check";
import seedrandom from "seedrandom";
import { expect, test } from "vitest";
import { check } from "../../../dist/index.js";
import { ROOT, rowsOf } from "../../helpers/cli.js";
import { readText } from "../../helpers/user-files.js";

const SAMPLES = `${ROOT}test/fixtures/hashes/columns`;
const FLAGS = { n: ["256"] };

/** Turns flags as a shell would take them into the library's options. */
function optionsOf(flags) {
  const found = [...flags.matchAll(/--(\w+)(?: '([^']*)'| (?!--)(\S+))?/g)];
  return Object.fromEntries(found.map(([, name, quoted, plain]) => [name, quoted ?? plain ?? true]));
}

test.each(rowsOf(readFileSync(`${SAMPLES}/expected.csv`)))("$file: $story", async (sample) => {
  const checked = (more) => check(`${SAMPLES}/${sample.file}`, { ...optionsOf(`${sample.flags} ${more}`), jobs: 1 });
  if (sample.may_refuse_without_them === "must")
    return expect(checked("")).rejects.toThrow(/cut short.*JSON.stringify/);
  const row = { d: Number(sample.d), items: Number(sample.items), verdict: sample.verdict };
  expect(await checked(sample.flags_that_say_it)).toMatchObject([row]);
  const unaided = await checked("").catch((error) => error);
  if (unaided instanceof Error && sample.may_refuse_without_them === "yes")
    expect(unaided.message).toContain(/\w+/.exec(sample.flags_that_say_it)[0]);
  else expect(unaided).toMatchObject([row]);
});

/** Draws the buckets of a table of 128, and a source of further numbers. */
function drawn(seed, items = 60, d = 2) {
  const random = seedrandom(`${seed}`);
  const below = (bound) => Math.floor(bound * random());
  return { rows: Array.from({ length: items }, () => Array.from({ length: d }, () => below(128))), below };
}

/** Each kind of extra column has some headings, and a cell for each row. */
const EXTRAS = [
  [["value", "weight", "v"], ({ below }) => below(40)],
  [["row", "n", "index"], (_, index) => index],
  [["ts", "when"], ({ below }, index) => 1_700_000_000 + 9 * index + below(9)],
  [["hash", "checksum"], ({ below }) => below(2 ** 32)],
  [["stored_in", "bucket", "final_bucket"], ({ below, rows }, index) => rows[index][below(2)]],
  [["kicks", "moves"], ({ below }) => below(3)],
  [["share"], ({ below }) => `0.${1 + below(8)}`],
  // Only a heading can tell this one from a bucket.
  [["value", "payload", "owner"], ({ below }) => below(128), "needs a heading"],
];
const BUCKET_NAMES = [
  ["bucket_1", "bucket_2", "bucket_3"],
  ["b0", "b1", "b2"],
  ["idx", "idx2", "idx3"],
  ["first", "second", "third"],
  ["home", "away", "spare"],
  ["pos1", "pos2", "pos3"],
  ["primaryBucket", "altBucket", "backupBucket"],
];
const pairs = (names, cells, mark) => names.map((name, at) => `${name}${mark}${cells[at]}`);
/** Each wrapper prints a row from its names and cells, and says whether it shows the names. */
const WRAPPERS = [
  ...[",", " ", "\t", ", "].flatMap((gap) => [
    { row: (_, cells) => cells.join(gap) },
    { row: (_, cells) => cells.join(gap), header: (names) => names.join(gap), isNamed: true },
  ]),
  { row: (_, cells) => `[${cells.join(", ")}]` },
  { row: (_, cells) => `(${cells.join(", ")}),` },
  { row: (names, cells) => pairs(names, cells, "=").join(" "), isNamed: true },
  { row: (names, cells) => `{ ${pairs(names, cells, ": ").join(", ")} }`, isNamed: true },
  {
    row: (names, cells) => JSON.stringify(Object.fromEntries(names.map((name, at) => [name, cells[at]]))),
    isNamed: true,
  },
];
const PREFIXES = [
  () => "",
  () => "",
  () => "    a_test.go:31: ",
  (index) => `12:30:${10 + (index % 50)} INFO `,
  (index, { below }) => `${below(128) + index}: `,
];

test("a table that is printed with extra columns, prefixes and wrappers is read rightly, or refused", async () => {
  const file = fc.record({
    seed: fc.nat(),
    d: fc.constantFrom(2, 2, 3),
    names: fc.constantFrom(...BUCKET_NAMES),
    extras: fc.array(fc.tuple(fc.constantFrom(...EXTRAS), fc.nat(2), fc.boolean()), { maxLength: 2 }),
    wrapper: fc.constantFrom(...WRAPPERS),
    prefix: fc.constantFrom(...PREFIXES),
    hasKey: fc.boolean(),
    reduce: fc.constantFrom(undefined, undefined, "mod"),
  });
  let read = 0;
  const property = fc.asyncProperty(file, async ({ seed, d, names, extras, wrapper, prefix, hasKey, reduce }) => {
    const table = drawn(seed, 60, d);
    const extra = extras.map(([[headings, cellOf, needs], pick, isBefore]) => ({
      ...{ name: headings[pick % headings.length], cellOf, needs, isBefore },
    }));
    fc.pre(new Set(extra.map(({ name }) => name)).size === extra.length);
    fc.pre(wrapper.isNamed || !extra.some(({ needs }) => needs));
    const arranged = (key, own, cellOf) => [
      ...(hasKey ? [key] : []),
      ...extra.filter(({ isBefore }) => isBefore).map(cellOf),
      ...own,
      ...extra.filter(({ isBefore }) => !isBefore).map(cellOf),
    ];
    const headings = arranged("key", names.slice(0, d), ({ name }) => name);
    const lines = table.rows.map((own, index) => {
      const cells = arranged(`k${index}`, own, ({ cellOf }) => cellOf(table, index));
      return prefix(index, table) + wrapper.row(headings, cells);
    });
    const text = [wrapper.header?.(headings) ?? [], lines].flat().join("\n");
    const found = await readText(text, { flags: FLAGS, reduce }).catch((error) => error);
    if (found instanceof Error)
      return void expect(found.message, text.slice(0, 200)).toMatch(/--(match|buckets|hex|reduce)/);
    expect(found.numbers.join(), text.slice(0, 200)).toBe(table.rows.join());
    read++;
  });
  await fc.assert(property, { seed: 1, numRuns: 400, endOnFailure: true });
  // A reader that refused everything would pass the property.
  expect(read).toBeGreaterThan(120);
});

const { rows: ROWS, below } = drawn(1);
const printed = (header, lineOf) => [header ?? [], ROWS.map((row, index) => lineOf(row, index))].flat().join("\n");

test.each([
  [printed("key,home,away,owner", (row, at) => `k${at},${row},${below(128)}`), "home,away,owner|home,away|away,owner"],
  [printed("key,first,second,spare", (row, at) => `k${at},${row},${below(128)}`), "first,second|first,second,spare"],
  [printed("bucket,bucket_1,bucket_2", (row) => `${below(128)},${row}`), "bucket_1,bucket_2|bucket,bucket_1,bucket_2"],
  [printed(undefined, (row) => `${row},${row[below(2)]}`), "1,2|1,2,3"],
  [printed(undefined, (row, at) => `${at},${at},${row}`), "3,4|1,2,3,4"],
  [printed("h1,h2,x,y", (row) => `${below(2 ** 32)},${below(2 ** 32)},${row}`), "h1,h2 --reduce mod|x,y"],
])("each reading that a refusal offers can be pasted: %#", async (text, readings) => {
  const offered = readings.split("|");
  const message = `say which, with ${offered.map((each) => `--buckets ${each}`).join(" or ")}`;
  await expect(readText(text, { flags: FLAGS })).rejects.toThrow(new RegExp(`${message}$`));
  for (const each of offered) {
    const { buckets, reduce } = optionsOf(`--buckets ${each}`);
    const { numbers } = await readText(text, { flags: FLAGS, buckets: buckets.split(","), reduce });
    expect(numbers).toHaveLength(60 * buckets.split(",").length);
  }
});

test("one line says what was read", async () => {
  const text = printed("word,h1,h2,Idx 1,Idx 2", (row, at) => `k${at},900,901,${row}`);
  const { summary, names } = await readText(text, { flags: FLAGS, key: "word", buckets: ["5", "Idx 1"] });
  expect(summary).toBe("f: read 60 items; buckets: idx_2, idx_1; key: word; passed over: h1, h2");
  expect(names[0]).toEqual({ line: 2, key: "k0" });
});

test.each([
  [{ buckets: ["a", "z"] }, /f has no column z; give --buckets a number from 1 to 3, or one of key, a, b/],
  [{ buckets: ["0", "1"] }, /f has no column 0/],
  [{ buckets: ["a", "2"] }, /column a is given twice/],
  [{ buckets: ["a", "b"], key: "a" }, /column a is given twice/],
  [{ buckets: ["a"] }, /1 number per row is not two or more buckets/],
  [{ key: "4" }, /f has no column 4; give --key a number/],
])("%j is refused", async (reading, message) => {
  await expect(readText("key,a,b\nx,1,2", reading)).rejects.toThrow(message);
});

test.each([
  ["key,b1,b2", (hex, at) => `k${at},${hex}`],
  [undefined, (hex) => hex.join(" ")],
  [undefined, (hex, at) => `k${at}: [${hex.join(", ")}]`],
  [undefined, (hex, at) => `key=k${at} first=${hex[0]} second=${hex[1]}`],
])("bare hexadecimal is read with --hex, and its refusal names that: %#", async (header, lineOf) => {
  for (const high of ["", "a3f0c1"]) {
    const text = printed(header, (row, at) =>
      lineOf(
        row.map((bucket) => `${high}${bucket.toString(16).padStart(2, "0")}`),
        at,
      ),
    );
    const reading = { flags: FLAGS, reduce: "mod" };
    await expect(readText(text, reading)).rejects.toThrow(/--hex/);
    expect((await readText(text, { ...reading, hex: true })).numbers).toEqual(ROWS.flat());
  }
});

test.each([
  "[[3 14]\n [15 9]\n ...\n [2 6]]",
  "   a   b\n0  3  14\n.. ..  ..\n9  2   6\n\n[250 rows x 2 columns]",
  '3 14\n15 9\n [ reached getOption("max.print") -- omitted 150 rows ]',
  "3 14\n15 9\n# ℹ 240 more rows",
  "[(3, 14), (15, 9), ...]",
  "3,14\n15,9\n[output truncated]",
])("%j says that it was cut short, and is refused even with --match", async (text) => {
  for (const match of [undefined, "(\\d+),? +(\\d+)"])
    await expect(readText(text, { match })).rejects.toThrow(/was cut short/);
});

test("dots and the word truncated do not make a whole file a short one", async () => {
  const { numbers } = await readText("Hashing...\nhashes are truncated to 4 bits\nkey,b1,b2\n...,3,14\ntruncated,15,9");
  expect(numbers).toEqual([3, 14, 15, 9]);
});

test.each([
  "a,3,14\nb,15,9\ncould not insert c (2, 6) at all",
  "{'a': (3, 14), 'b': (15, 9), 'c': (2, 6)}",
  "{'a': (3, 14), 'b': (15, 9),\n 'c': (2, 6), 'd': (1, 1),\n 'e': (2, 7)}",
])("%j holds an item that is no row of its own, and is refused", async (text) => {
  await expect(readText(text)).rejects.toThrow(/--match/);
});

test.each(["7: (3, 14)\n9: (15, 9)", "[(7, (3, 14)),\n (9, (15, 9))]", "{7: [3, 14],\n 9: [15, 9]}"])(
  "in %j, what stands before the brackets is the key",
  async (text) => {
    const { numbers, names } = await readText(text);
    expect([numbers, names.map(({ key }) => key)]).toEqual([
      [3, 14, 15, 9],
      ["7", "9"],
    ]);
  },
);

test("a filter's five columns need their header", async () => {
  const text = printed(undefined, (row, at) => `k${at},${row},${1 + below(255)},${row[0]}`);
  const flags = { ...FLAGS, fingerprint: "8" };
  await expect(readText(text, { flags })).rejects.toThrow(
    /head them key,bucket_1,bucket_2,fingerprint,bucket_back, or .*--buckets 2,3/,
  );
  await expect(readText("b1,b2,b3\n1,2,3", { flags })).rejects.toThrow(/rows have 3 buckets, but a filter has 2/);
});
