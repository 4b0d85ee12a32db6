import { gzipSync } from "node:zlib";
import fc from "fast-check";
import seedrandom from "seedrandom";
import { expect, test } from "vitest";
import { readUserFile } from "../../src/questions/check/file/read.js";
import { linesIn } from "../../src/read/source.js";

const CLEAN = "key,bucket_1,bucket_2\n007,3,14\nb,15,9\nc,2,6\n";
const NUMBERS = [3, 14, 15, 9, 2, 6];
const eachLine = (change) => CLEAN.replace(/.+/g, change);

async function read(contents, flags = {}, reduce = undefined) {
  const notes = [];
  const call = { name: "f", flags: { n: ["32"], ...flags }, reduce, notify: (note) => notes.push(note) };
  const pieces = linesIn([Buffer.from(contents)], "f");
  const { given, items, names } = await readUserFile(call, pieces);
  return { notes, numbers: [...given.rows(items)], names: names.of(Array(items).keys()) };
}

test.each(
  Object.entries({
    "no header": "3,14\n15,9\n2,6",
    "no header, and keys": "a 3 14\nb 15 9\nc 2 6",
    semicolons: CLEAN.replaceAll(",", ";"),
    tabs: CLEAN.replaceAll(",", "\t"),
    "runs of spaces": eachLine((line) => `  ${line.replaceAll(",", "   ")}`),
    "commas and spaces": CLEAN.replaceAll(",", ", "),
    "UTF-16 and CRLF": Buffer.from(`\uFEFF${CLEAN.replaceAll("\n", "\r\n")}`, "utf16le"),
    "a title with numbers": `Dump of 3 keys, 16 buckets\n\n${CLEAN}`,
    "a title and no header": "Dump of 3 keys\n3,14\n15,9\n2,6",
    "blank rows and comments": `# bucket_1 and bucket_2 follow\n${eachLine((line) => `${line}\n,,\n# 1,2,"3`)}`,
    "a header in a comment": `# ${CLEAN}`,
    "extra and reordered columns": "Bucket 2,time,BUCKET_1\n14,0.5,3\n9,0.7,15\n6,,2",
    "other names": "first,second\n3,14\n15,9\n2,6",
    "pandas' index": ",first,second\n0,3,14\n1,15,9\n2,2,6",
    "R's row names": '"bucket_1"\t"bucket_2"\n"1"\t3\t14\n"2"\t15\t9\n"3"\t2\t6',
    quotes: CLEAN.replace(/\w+/g, '"$&"').replace('"b"', '"b, ""x"""'),
    hex: "0x3,0xE\n0XF,0x9\n0x02,0x6",
    "a repeated header": CLEAN.replace("\nc", "\nkey,bucket_1,bucket_2\nc"),
    "numpy's floats": "3.000000000000000000e+00 1.400000000000000000e+01\n1.5e+01 9e0\n2.000000 6.0",
    "Python's lists": "[3, 14]\n[15, 9]\n[2, 6]",
    "Python's tuples, with keys": "('a, b', 3, 14)\n(\"it's\", 15, 9)\n('[', np.int64(2), np.int64(6))",
    "keys before brackets": "a b: [3, 14]\nc[0] -> (15, 9)\n#d [2 6]",
    "a printed array": "[[ 3 14]\n [15  9]\n [ 2  6]]",
    "one line of JSON arrays": "[[3,14],[15,9],[2,6]]",
    "pandas' cells of lists": 'key,buckets\na,"[3, 14]"\nb,"[15, 9]"\nc,"[2, 6]"',
    "JSON Lines":
      '{"key":"a","bucket_1":3,"bucket_2":14}\n\n{"bucket_2":9,"bucket_1":15,"key":"\\t"}\n{"bucket_1":2,"bucket_2":6}',
    "JSON Lines of arrays": '{"key":1,"buckets":[3,14]}\n{"key":2,"buckets":[15,9]}\n{"key":3,"buckets":[2,6]}',
    "a JSON array, an object to a line": '[\n{"a":3,"b":14},\n{"a":15,"b":9},\n{"a":2,"b":6}\n]',
    "a fence": `\`\`\`csv\n${CLEAN}\`\`\``,
    gzip: gzipSync(CLEAN),
    "numbered keys": "0,3,14\n1,15,9\n2,2,6",
    "large keys, last": "3,14,9000\n15,9,77\n2,6,512",
    "keys that all begin with #": "#a,3,14\n#b,15,9\n#c,2,6",
    "a first key that begins with #": "# keys\n#a,3,14\nb,15,9\n#c,2,6",
    "pandas' numbered header": ",0,1\n0,3,14\n1,15,9\n,0,1\n2,2,6",
    "that header over keys": "0,1,2\na,3,14\nb,15,9\nc,2,6",
    "that header over an index and keys": ",0,1,2\n0,a,3,14\n1,b,15,9\n2,c,2,6",
    "a total": `${CLEAN}Total,20,29\n\n`,
    "a total that is a count": `${CLEAN}TOTAL:,3,3`,
    "a total with no key column": "3,14\n15,9\n2,6\nTotal,20,29",
    Markdown: "| bucket_1 | bucket_2 |\n| --: | --: |\n| 3 | 14 |\n| 15 | 9 |\n| 2 | 6 |",
  }),
)("a file with %s reads like the clean one", async (_, contents) => {
  expect((await read(contents)).numbers).toEqual(NUMBERS);
});

test("keys stay text, and keep their lines however many there are", async () => {
  const { names } = await read(`title\n${CLEAN}\n${"x,1,2\n".repeat(5000)}1e5,1,2`);
  expect([names[0], names.at(-1)]).toEqual([
    { line: 3, key: "007" },
    { line: 5007, key: "1e5" },
  ]);
});

test("hashes of 64 bits are reduced exactly", async () => {
  const reduced = async (text, reduce) => (await read(text, { n: ["422"] }, reduce)).numbers;
  expect(await reduced("18446744073709551615 9007199254740993", "mod")).toEqual([
    Number((2n ** 64n - 1n) % 211n),
    Number((2n ** 53n + 1n) % 211n),
  ]);
  const edge = (2n ** 64n * 100n) / 211n;
  expect(await reduced(`${edge} ${edge + 1n}`, "high64")).toEqual([99, 100]);
  expect(await reduced("0xffffffff 20355296", "high32")).toEqual([210, 1]);
});

test.each([
  [CLEAN.replace(",9", ""), /f:3: this row has 2 cells but the header has 3/],
  [CLEAN.replace(",9", ",9,1"), /f:3: this row has 4 cells/],
  ["3\n15,9", /f:1: this row lacks a number/],
  ["3,x\n15,9", /f:1: this row lacks a number/],
  [CLEAN.replace("15", "1.5"), /f:3: bucket_1 "1.5" is a fraction/],
  ["-3,14\n15,9", /f:1: column 1 "-3" is negative/],
  [CLEAN.replace("15", "1.23E+18"), /f:3: .*rounded, as a spreadsheet does/],
  [CLEAN.replace("15", ""), /f:3: bucket_1 "" is empty/],
  [CLEAN.replace("15", "17"), /f:3: .*past the last bucket, 15;.*--reduce/],
  [CLEAN.replace("15", `${2n ** 64n}`), /f:3: .*over 64 bits/],
  ["key,bucket_1,bucket_2\n", /f has no rows/],
  ["slot_1,slot_2,slot_3\n1,2,3", /3 numbers per row are not two or more buckets of --k 2/],
  ["0,16\n15,9", /f:1: column 2 "16" is past the last bucket, 15/],
  [CLEAN.replace("15", "1.5e+00"), /f:3: .*is a fraction/],
  [CLEAN.replace("15", "1.23457e+06"), /f:3: .*rounded/],
  [CLEAN.replace("\nc", "\nTotal,18,23\nc"), /f:4: bucket_1 "18" is past the last/],
  ['{"b1":3,"b2":14}\n{"b1":3,"b2":}', /f:2: this is not one JSON object/],
  ['{"buckets":[3,14]}\n{"buckets":[3,17]}', /f:2: bucket_2 "17" is past the last/],
  ['{"buckets":[3,14]}\n{"buckets":[3,1,2]}', /f:2: this row has a bucket_3/],
  ["[\n  [\n    3,\n    14\n  ]\n]", /a line for each number/],
  [gzipSync(CLEAN).subarray(0, 30), /f is gzip, but is damaged or cut short/],
  [CLEAN.replace("b,15", "#b,n/a"), /f:3: bucket_1 "n\/a" is not a number/],
  ["a,n/a,14\nb,15,9", /f:1: this row lacks a number/],
  ['{"key":"a","buckets":[null,14]}\n{"key":"b","buckets":[15,9]}', /f:1: bucket_1 "" is empty/],
  ["hello\n", /f:1: found no row/],
])("%j is refused with its line and cause", async (contents, message) => {
  await expect(read(contents)).rejects.toThrow(message);
});

test("a stray byte in one key leaves the others as they are", async () => {
  const { names } = await read(Buffer.concat([Buffer.from("é,1,2\n"), Buffer.from("\x80,3,4\n", "latin1")]));
  expect(names.map(({ key }) => key)).toEqual(["é", "€"]);
});

test("signed hashes have Java's floorMod, or else their two's complement", async () => {
  const reduced = async (text, reduce) => (await read(text, { n: ["422"] }, reduce)).numbers;
  expect(await reduced("-1 -423", "mod")).toEqual([210, 210]);
  expect(await reduced("-1 -2147483648", "high32")).toEqual([210, 105]);
  expect(await reduced('{"hashes":[-9223372036854775808,-1]}', "high64")).toEqual([105, 210]);
  await expect(reduced("-2147483649 1", "high32")).rejects.toThrow(/over 32 bits/);
});

test.each([
  ["from 1", "1,16\n15,9", {}, [0, 15, 14, 8], /count from 1;/],
  ["within each part", "0,7\n5,0", { hashing: "split" }, [0, 15, 5, 8], /count within each of the 2 parts/],
  ["both ways", "1,8\n6,1", { hashing: "split" }, [0, 15, 5, 8], /count from 1 within each/],
  ["through a split table", "0,8\n5,8", { hashing: "split" }, [0, 8, 5, 8], /^$/],
])("buckets that count %s are renumbered, with a note", async (_, contents, flags, numbers, note) => {
  const found = await read(contents, flags);
  expect([found.numbers, found.notes.join()]).toEqual([numbers, expect.stringMatching(note)]);
});

test("each hash of a split table is reduced within its own part", async () => {
  expect((await read("9,9\n23,23", { hashing: "split" }, "mod")).numbers).toEqual([1, 9, 7, 15]);
});

test("whatever was skipped is said, by line, and what has the shape of a row is kept", async () => {
  const { names, notes } = await read(`My keys\n${CLEAN}# so far\n#d,1,2\n#,,\n${CLEAN}Total,41,60`);
  expect(names.map(({ key }) => key).join()).toBe("007,b,c,#d,007,b,c");
  expect(notes).toEqual([
    "f: skipped line 1 as a title",
    "f: skipped lines 6, 8 as a comment",
    "f: skipped line 9 as a repeated header",
    "f: skipped line 13 as a total",
  ]);
  expect(await read(`${CLEAN}total,1,2`)).toMatchObject({
    names: { length: 4 },
    notes: [expect.stringMatching(/as an item/)],
  });
  expect(await read("0,1\n3,14")).toMatchObject({ names: { length: 2 }, notes: [expect.stringMatching(/pandas/)] });
  expect((await read(`${CLEAN}Total,20,29`, {}, "mod")).names).toHaveLength(3);
});

/** 100 rows for 512 buckets, with a column before them. */
function withColumn(cellOf, seed = "1", d = 2) {
  const random = seedrandom(seed);
  const bucket = () => Math.floor(512 * random());
  return Array.from({ length: 100 }, (_, row) => [cellOf(row, bucket), ...Array.from({ length: d }, bucket)]).join(
    "\n",
  );
}

test.each([
  ["rise by steps, with some repeats", (row) => (row % 30 === 29 ? 5 : 3 * row), undefined],
  ["are far larger", (_, bucket) => 1000 * bucket(), undefined],
  ["are text after a first that is a number", (row) => (row === 0 ? 7 : `k${row}`), undefined],
])("numbers that %s are keys", async (_, cellOf) => {
  const { numbers, notes } = await read(withColumn(cellOf), { n: ["1024"] });
  expect([numbers.length, notes[0]]).toEqual([200, expect.stringMatching(/column 1 .*read as the key/)]);
});

test("small keys beside raw hashes are keys", async () => {
  const contents = withColumn((_, bucket) => bucket()).replace(/,(\d+)/g, ",$1000000");
  expect((await read(contents, { n: ["1024"] }, "mod")).numbers).toHaveLength(200);
});

test.each([
  ["has a narrower range", withColumn((_, bucket) => bucket() % 100)],
  ["is a shuffle", withColumn((row) => ((row * 37) % 101) * 4)],
  ["counts up beside another that does", withColumn((row) => `${row},${row}`)],
])("a column that %s is refused, and --d settles it", async (_, contents) => {
  await expect(read(contents, { n: ["1024"] })).rejects.toThrow(/may hold keys and not buckets; .*--d/);
  for (const d of [2, 3]) expect((await read(contents, { n: ["1024"], d: `${d}` })).numbers).toHaveLength(100 * d);
});

test("ideal buckets are never taken for keys", async () => {
  const files = fc.record({ seed: fc.string(), d: fc.integer({ min: 2, max: 5 }) });
  await fc.assert(
    fc.asyncProperty(files, async ({ seed, d }) => {
      const contents = withColumn((_, bucket) => bucket(), seed, d);
      expect((await read(contents, { n: ["1024"] })).numbers).toHaveLength(100 * (d + 1));
    }),
    { seed: 1, numRuns: 100 },
  );
});
