import { expect, test } from "vitest";
import { readUserFile } from "../../src/questions/check/file/read.js";
import { linesIn } from "../../src/read/source.js";

const CLEAN = "key,bucket_1,bucket_2\n007,3,14\nb,15,9\nc,2,6\n";
const NUMBERS = [3, 14, 15, 9, 2, 6];
const eachLine = (change) => CLEAN.replace(/.+/g, change);

async function read(contents, flags = {}, reduce = undefined) {
  const pieces = linesIn([Buffer.from(contents)], "f");
  const { given, items, names } = await readUserFile("f", pieces, { n: ["32"], ...flags }, reduce, () => {});
  return { numbers: [...given.rows(items)], names: names.of(Array(items).keys()) };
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
  [CLEAN.replace("15", "16"), /f:3: .*past the last bucket, 15;.*--reduce/],
  [CLEAN.replace("15", `${2n ** 64n}`), /f:3: .*over 64 bits/],
  ["key,bucket_1,bucket_2\n", /f has no rows/],
  ["slot_1,slot_2,slot_3\n1,2,3", /3 numbers per row are not two or more buckets of --k 2/],
  ["hello\n", /f:1: found no row/],
])("%j is refused with its line and cause", async (contents, message) => {
  await expect(read(contents)).rejects.toThrow(message);
});

test("a stray byte in one key leaves the others as they are", async () => {
  const { names } = await read(Buffer.concat([Buffer.from("é,1,2\n"), Buffer.from("\x80,3,4\n", "latin1")]));
  expect(names.map(({ key }) => key)).toEqual(["é", "€"]);
});
