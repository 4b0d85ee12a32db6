// Works out which columns could be the buckets, from their headings alone.

import { groupBy } from "../../../support/collections.js";

/** A heading made of one of these, and a number or a rank, says what its column holds. */
const STEMS = {
  bucket: "buckets",
  slot: "slots",
  index: "indexes",
  idx: "indexes",
  b: "indexes",
  i: "indexes",
  hash: "hashes",
  h: "hashes",
} as const;
const FIRST = "first|primary|main|home|left";
const LATER =
  "second|third|fourth|fifth|sixth|seventh|eighth|secondary|tertiary|alt|alternate|alternative|other|backup|right";
const STEM = Object.keys(STEMS).join("|");
const NUMBERED = new RegExp(`^(${STEM})_?(\\d+)$`);
const RANKED = new RegExp(`^(?:(${FIRST}|${LATER})_?)?(${STEM})?(?:_(${FIRST}|${LATER}))?$`);
const KEY_NAMES = ["key", "item", "id"];
/** These name something else that a program might print of an item. pandas leaves the heading of its index empty. */
const NO_BUCKET = /^(|val|value|count|size|len|length|time|timestamp|ts|kicks|seed|line|row|fingerprint|bucket_back)$/;

/** Columns whose headings belong together, as bucket_1 and bucket_2, or primary and secondary do. */
export interface Family {
  /** What the headings say that the columns hold. It is undefined for words that say nothing of it. */
  holds: (typeof STEMS)[keyof typeof STEMS] | undefined;
  columns: number[];
  /** Other columns that might belong to the family too. */
  rivals: number[];
}

interface Member {
  column: number;
  stem: string;
  number?: number;
  /** The heading is the stem alone. */
  isPlain?: boolean;
  /** Whether the heading could name an item's first bucket. A family without such a member lacks a column. */
  isFirst: boolean;
}

export function isNumberedBucket(heading: string): boolean {
  return NUMBERED.test(heading);
}

export function keyAmong(headings: string[]): number | undefined {
  return KEY_NAMES.map((name) => headings.indexOf(name)).find((column) => column >= 0);
}

export function mayNameBucket(heading: string): boolean {
  return !NO_BUCKET.test(heading);
}

function memberOf(heading: string, column: number): Member {
  const [, stem, digits] = NUMBERED.exec(heading) ?? [];
  if (stem) return { column, stem, number: Number(digits), isFirst: Number(digits) <= 1 };
  const ranked = RANKED.exec(heading);
  if (ranked)
    return {
      column,
      stem: ranked[2] ?? "ranks",
      isPlain: heading === ranked[2],
      isFirst: !new RegExp(LATER).test(heading),
    };
  // Any other headings belong together if they differ only in their digits, as V1 and V2 do.
  return { column, stem: heading.replace(/\d+/g, "#"), isFirst: true };
}

function familyOf(members: Member[], all: number[]): Family {
  const holds = Object.hasOwn(STEMS, members[0].stem) ? STEMS[members[0].stem as keyof typeof STEMS] : undefined;
  const numbered = members.filter(({ number }) => number !== undefined);
  const hasFirst = (some: Member[]): boolean => some.length > 1 && some.some(({ isFirst }) => isFirst);
  // bucket_1 and bucket_2 are whole by themselves, as main_bucket and alt_bucket are. Others need the plain "bucket".
  const own = [numbered, members.filter(({ isPlain }) => !isPlain)].find(hasFirst) ?? members;
  const ordered = numbered.length > 1 ? own.toSorted((a, b) => (a.number ?? 0) - (b.number ?? 0)) : own;
  const columns = ordered.map(({ column }) => column);
  // Numbered headings show where they end, but any word might follow "secondary".
  const near = numbered.length > 1 ? members.map(({ column }) => column) : all;
  return { holds, columns, rivals: near.filter((column) => !columns.includes(column)) };
}

/** Groups the headings of `columns`. Letters in a row, as a, b, c, are one family. */
export function familiesAmong(headings: string[], columns: number[]): Family[] {
  const letters = columns.map((column) => (headings[column].length === 1 ? headings[column] : "?")).join("");
  if (letters.length > 1 && "abcdefghijklmnopqrstuvwxyz".includes(letters))
    return [{ holds: undefined, columns, rivals: [] }];
  const members = columns.map((column) => memberOf(headings[column], column));
  // On its own, "index" is the number of the row.
  const possible = columns.filter((column) => headings[column] !== "index");
  return groupBy(members, ({ stem }) => stem)
    .filter((group) => group.length > 1 && group.some(({ isFirst }) => isFirst))
    .map((group) => familyOf(group, possible));
}
