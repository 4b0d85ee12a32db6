import { gzipSync } from "node:zlib";
import { stringify } from "csv-stringify/sync";
import fc from "fast-check";
import seedrandom from "seedrandom";
import { expect, test } from "vitest";
import { readText } from "../../helpers/user-files.js";

const CLEAN = "key,bucket_1,bucket_2\n007,3,14\nb,15,9\nc,2,6\n";
const NUMBERS = [3, 14, 15, 9, 2, 6];
const LONG_ROW = [5, 3, 9, 1, 12, 7, 0, 4, 11, 2, 8, 6];
const eachLine = (change) => CLEAN.replace(/.+/g, change);

const read = (contents, flags = {}, reduce = undefined) => readText(contents, { flags, reduce });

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
    "stray quotes": CLEAN.replace("007", '"Well').replace("c,", 'then",'),
    "a quote that never closes, and no header": '"Well 3 14\nb 15 9\nc 2 6',
    "stray quotes in keys that come last": '3,14,"Well\n15,9,"so"so\n2,6,then"',
    "a key that spans lines": CLEAN.replace("b,", '"b, 1\n\nb",'),
    "a last key that spans lines": '3,14,a\n15,9,"b\nb"\n2,6,c',
    "names and values": "n=32 k=2\nkey=a b1=3 b2=14\nkey=b c=1 b2=9 b1=15\nkey= b1=2 b2=6\nfull at key=d",
    "names after a key": "a: first=3, second=14\nb: first=15, second=9\nc: first=2, second=6",
    "Node's objects": "{ key: 'a', b1: 3, b2: 14 }\n{ key: 'http://b', b1: 15, b2: 9 }\n{ key: 'c', b1: 2, b2: 6 }",
    "Python's dictionaries": "{'b1': 3, 'b2': 14}\n{'b1': 15, 'b2': 9}\n{'b1': 2, 'b2': 6}",
    "Go's structs": "{Key:a B1:3 B2:14}\n{Key:b B1:15 B2:9}\n{Key:c B1:2 B2:6}",
    "keys that hold names and values": "x=1 y=2 z=c,3,14\nx=2 y=2 z=c,15,9\nx=3 y=2 z=c,2,6",
    "a first key that ends with a colon": "Note:,3,14\nb,15,9\nc,2,6",
    "fractions as keys": "0.5,3,14\n0.25,15,9\n1,2,6",
    "addresses as keys, last": "3 14 10.0.0.9\n15 9 10.0.0.1\n2 6 10.0.0.7",
    "keys of two words": "red fox 3 14\nred hen 15 9\nold fox 2 6",
    "JSON Lines with numbers for names": '{"0":3,"1":14}\n{"0":15,"1":9}\n{"0":2,"1":6}',
    "JSON arrays with keys last": '[[3,14,"a"],[15,9,"b"],[2,6,"c"]]',
    "one line of keys with lists": "[('a', (3, 14)), ('b', (15, 9)), ('c', (2, 6))]",
    "an index and a key under other names": "index,word,first,second\n7,a,3,14\n2,b,15,9\n5,c,2,6",
    "a JSON object of keys": '{"a":[3,14],"b1":[15,9],"c":[2,6]}',
    "a JSON object of lists": '{"bucket_1":[3,15,2],"bucket_2":[14,9,6]}',
    Markdown: "| bucket_1 | bucket_2 |\n| --: | --: |\n| 3 | 14 |\n| 15 | 9 |\n| 2 | 6 |",
  }),
)("a file with %s reads like the clean one", async (_, contents) => {
  expect((await read(contents)).numbers).toEqual(NUMBERS);
});

test("a key that ends in a number could be a list's first bucket, so it is refused until a flag says which", async () => {
  const contents = "x=1 y=2 z=3,3,14\nx=2 y=2 z=3,15,9\nx=3 y=2 z=3,2,6";
  await expect(read(contents)).rejects.toThrow(/could be one more bucket; if it is none add --buckets 2,3/);
  expect((await readText(contents, { buckets: ["2", "3"] })).numbers).toEqual(NUMBERS);
});

test("keyed rows that were printed with no newlines are all read, and a key may still hold brackets", async () => {
  const rows = Array.from({ length: 12 }, (_, index) => [index, 15 - index]);
  const line = rows.map((row, index) => `k${index}: [${row.join(", ")}]`).join(" ");
  expect((await read(line)).numbers).toEqual(rows.flat());
  expect((await read("point(1, 2) -> [3, 14]\npoint(2, 2) -> [15, 9]\npoint(2, 3) -> [2, 6]")).numbers).toEqual(
    NUMBERS,
  );
});

/** As pandas 3 writes a frame whose index is 7, 2, 5. The rows keep that order. */
const FRAMES = {
  columns: '{"key":{"7":"a","2":"b","5":"c"},"bucket_1":{"7":3,"2":15,"5":2},"bucket_2":{"7":14,"2":9,"5":6}}',
  split: '{"columns":["key","bucket_1","bucket_2"],"index":[7,2,5],"data":[["a",3,14],["b",15,9],["c",2,6]]}',
  records:
    '[{"key":"a","bucket_1":3,"bucket_2":14},{"key":"b","bucket_1":15,"bucket_2":9},{"key":"c","bucket_1":2,"bucket_2":6}]',
  index:
    '{"7":{"key":"a","bucket_1":3,"bucket_2":14},"2":{"key":"b","bucket_1":15,"bucket_2":9},"5":{"key":"c","bucket_1":2,"bucket_2":6}}',
  values: '[["a",3,14],["b",15,9],["c",2,6]]',
  "columns, with no names": '{"0":{"7":"a","2":"b","5":"c"},"1":{"7":3,"2":15,"5":2},"2":{"7":14,"2":9,"5":6}}',
  "split, with no names": '{"columns":[0,1,2],"index":[7,2,5],"data":[["a",3,14],["b",15,9],["c",2,6]]}',
  "columns, with keys for an index": '{"bucket_1":{"a":3,"b":15,"c":2},"bucket_2":{"a":14,"b":9,"c":6}}',
  "split, with keys for an index":
    '{"columns":["bucket_1","bucket_2"],"index":["a","b","c"],"data":[[3,14],[15,9],[2,6]]}',
};

test.each(Object.entries(FRAMES))("pandas' JSON by %s is read on one line and indented", async (_, json) => {
  for (const contents of [json, json.replace(/[[{,]/g, "$&\n  ").replace(/[\]}]/g, "\n$&")]) {
    const { numbers, names } = await read(contents);
    expect([numbers, names]).toEqual([NUMBERS, ["a", "b", "c"].map((key, row) => ({ key, line: row + 1 }))]);
  }
});

test("a long row is an item if --d or its header says so", async () => {
  expect((await read(`${LONG_ROW}`, { d: "12" })).numbers).toEqual(LONG_ROW);
  expect((await read(`${LONG_ROW.map((_, at) => `bucket_${at}`)}\n${LONG_ROW}`)).numbers).toEqual(LONG_ROW);
});

test.each([
  ["buckets: 13 4", "a 3 14\nb 15 9\nc 2 6"],
  ["buckets: 13 4", "3 14\n15 9\n2 6"],
  ["buckets: 13 4", "0 3 14\n1 15 9\n2 2 6"],
  ["buckets: 13 4", "a: [3, 14]\nb: [15, 9]\nc: [2, 6]"],
  ["buckets 13 4", "a,3,14\nb,15,9\nc,2,6"],
  ["buckets: 13, 4", "a,3,14\nb,15,9\nc,2,6"],
  ["size 13 4", "[3, 14]\n[15, 9]\n[2, 6]"],
  ["buckets: 13 4\nseeds: 1 2", "a 3 14\nb 15 9\nc 2 6"],
])("%j above %j is a title only if it cannot be an item", async (title, rows) => {
  await expect(read(`${title}\n${rows}`)).rejects.toThrow(/f:1: .*could be an item.*--match/);
  for (const plain of [title.replace(/\b13?\b/g, "130"), title.replace(/^/gm, "# ").replaceAll(" ", " of ")]) {
    const { numbers, notes } = await read(`${plain}\n${rows}`);
    expect([numbers, notes.at(-1)]).toEqual([
      NUMBERS,
      expect.stringMatching(/skipped lines? 1.* as a (title|comment)/),
    ]);
  }
});

test("a first or last row whose key is unlike the others is refused until --key settles it", async () => {
  const contents = "a 3 14\nb 15 9\nc 2 6\nitems: 3 0";
  await expect(read(contents)).rejects.toThrow(/f:4: the key "items:" is unlike all the others; .*--key 1/);
  expect((await readText(contents, { key: "1" })).names).toHaveLength(4);
  expect(await read("a: 3 14\nb: 15 9\nc: 2 6\nd: 1 1")).toMatchObject({ names: { length: 4 }, notes: [] });
});

test.each([
  CLEAN,
  "3 14\n15 9\n2 6\n",
  "a 3 14\nb 15 9\nc 2 6\n",
  "[3, 14]\n[15, 9]\n[2, 6]\n",
  '{"b1":3,"b2":14}\n{"b1":15,"b2":9}\n{"b1":2,"b2":6}\n',
])("a message after %j is skipped with a note", async (rows) => {
  const line = rows.split("\n").length;
  for (const message of [
    "table is full after 150 items",
    "inserted 3 items",
    "Done.",
    "full after 1,500 items, at 58%\n  at main (a.js:3:14)",
  ]) {
    const { numbers, notes } = await read(rows + message);
    expect([numbers, notes.at(-1)]).toEqual([
      NUMBERS,
      expect.stringMatching(`skipped lines? ${line}.* as a closing message`),
    ]);
  }
});

test("a key of a word and a number is kept whole, also where the fast path reads it", async () => {
  const { names } = await read("user 0 3 14\nuser 1 15 9\nuser  2 2 6");
  expect(names.map(({ key }) => key)).toEqual(["user 0", "user 1", "user 2"]);
});

/** A quotation mark can then open in one piece and close in another. */
const readInPieces = (text, size) => readText(text, { size });

const rowsWith = (key) => fc.array(fc.tuple(key, fc.nat(15), fc.nat(15)), { minLength: 105, maxLength: 140 });
const textOf = (...units) => fc.string({ unit: fc.constantFrom(...units), minLength: 1, maxLength: 4 });

test("keys printed with no quoting give a row for each line, wherever their quotation marks fall", async () => {
  const files = [
    rowsWith(textOf('"', "a", "b", "'", "#").map((key) => key.replace(/^"+$/, "$&a"))),
    fc.constantFrom(",", " ", "\t"),
    fc.boolean(),
    fc.integer({ min: 20, max: 999 }),
  ];
  const property = fc.asyncProperty(...files, async (rows, delimiter, isKeyLast, size) => {
    const lines = [["key", "b1", "b2"], ...rows].map(([key, ...own]) =>
      (isKeyLast ? [...own, key] : [key, ...own]).join(delimiter),
    );
    const { numbers, names } = await readInPieces(lines.join("\n"), size);
    expect(numbers).toEqual(rows.flatMap(([, ...own]) => own));
    expect(names.map(({ line }) => line)).toEqual(rows.map((_, row) => row + 2));
  });
  await fc.assert(property, { seed: 1, numRuns: 40 });
});

test("keys that csv-stringify quoted come back as they were, also over several lines", async () => {
  const keys = textOf('"', "a", ",", "\n", " ", "7").map((key) => `k${key}k`);
  const property = fc.asyncProperty(rowsWith(keys), fc.integer({ min: 20, max: 999 }), async (rows, size) => {
    const { numbers, names } = await readInPieces(stringify([["key", "b1", "b2"], ...rows]), size);
    expect([numbers, names.map(({ key }) => key)]).toEqual([
      rows.flatMap(([, ...own]) => own),
      rows.map(([key]) => key),
    ]);
  });
  await fc.assert(property, { seed: 1, numRuns: 40 });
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
  ['[\n  {\n    "b1": 3,\n    "b2": 14,,\n  }\n]', /f:4: the JSON is broken/],
  ['[{"b1":3,"b2":14},{"b1":3,"b2":17}]', /f: row 2: b2 "17" is past the last/],
  ['{"b1":{"0":3,"1":15},"b2":{"0":14}}', /f: row 2: b2 "" is empty/],
  ['{"columns":["b1","b2"],"index":[],"data":[]}', /f has no rows/],
  [`${LONG_ROW}`, /f:1: there is only 1 row of 12 numbers; .*--d 12/],
  [`[${LONG_ROW}]\n[${LONG_ROW}]`, /f:1: there are only 2 rows of 12 numbers/],
  ["a 3 14 ".repeat(5), /1 row of 10 numbers/],
  [`{"buckets":[${LONG_ROW}]}`, /1 row of 12 numbers/],
  [CLEAN.replace("b,15,9", '"b\nx,1,2\ny",15,9'), /f:3: a quotation mark .* would hide the row on line 4/],
  [CLEAN.replace("b,", '"b,,').replace("c,", 'c",'), /f:3: this row has 4 cells/],
  [CLEAN.replace("\nc", "\ntable is full\nc"), /f:4: this row has 1 cell/],
  [`${CLEAN}d,1`, /f:5: this row has 2 cells/],
  [`${CLEAN}some key,one,2`, /f:5: bucket_1 "one" is not a number/],
  [`${CLEAN}some key,undefined,undefined`, /f:5: bucket_1 "undefined" is not a number/],
  ["a 3 14\nb 15 9\nnew york 2 6", /f:3: this row has 4 cells/],
  ["key=a b1=3 b2=14\nkey=b b1=15\nkey=c b1=2 b2=6", /f:2: b2 "" is empty/],
  ["key=a b1=3 b2=14\nkey=b b1=1 b1=15 b2=9\nkey=c b1=2 b2=6", /f:2: this row has a name twice/],
  ["0.5,0.25,14\n0.75,1.5,9\n0.1,2.5,6", /f:1: column 2 "0.25" is a fraction/],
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
  const { summary } = await read(withColumn(cellOf), { n: ["1024"] });
  expect(summary).toBe("f: read 100 items; buckets: columns 2, 3; key: column 1");
});

test("small keys beside raw hashes are keys", async () => {
  const contents = withColumn((_, bucket) => bucket()).replace(/,(\d+)/g, ",$1000000");
  expect((await read(contents, { n: ["1024"] }, "mod")).numbers).toHaveLength(200);
});

test.each([
  ["has a narrower range", withColumn((_, bucket) => bucket() % 100)],
  ["is a shuffle", withColumn((row) => ((row * 37) % 101) * 4)],
])("a column that %s is refused, and --d settles it", async (_, contents) => {
  await expect(read(contents, { n: ["1024"] })).rejects.toThrow(/say which, with --buckets 2,3 or --buckets 1,2,3$/);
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
