// Bucket shapes of the user's own, such as ring:0+1/0+3: a kind, and patterns of slots. This file loads for --help.

const KINDS = ["ring", "line", "list"] as const;
export type PatternKind = (typeof KINDS)[number];
export type OwnVariant = `${PatternKind}:${string}`;

/** A page has at most this many buckets, since the kernel keeps them in a table of that many rows. */
export const MOST_PAGE_BUCKETS = 4096;

export interface Patterns {
  kind: PatternKind;
  /** Each pattern is k distinct slots, in the order in which they are probed. */
  patterns: number[][];
}

/** The kind that a lower-case text begins with, if any. The rest of the text may be missing or ill-formed. */
export function kindOf(text: string): PatternKind | undefined {
  return KINDS.find((kind) => text.startsWith(kind) && !/^[a-z]/.test(text.slice(kind.length)));
}

function faultIn(typed: string, slots: number[], k: number): string | undefined {
  if (typed.trim() === "") return "has an empty pattern";
  if (!/^\s*\d{1,9}(\s*\+\s*\d{1,9})*\s*$/.test(typed)) return "has a pattern that is not slot numbers joined by +";
  const repeated = slots.find((slot, index) => slots.indexOf(slot) < index);
  if (repeated !== undefined) return `has slot ${repeated} twice in one pattern`;
  return slots.length === k
    ? undefined
    : `has patterns of ${k} and of ${slots.length} slots, but all must have one size`;
}

/** Parses patterns, or says what is wrong with them. If `k` is given, a bare "ring" or "line" is the run of k slots. */
export function readPatterns(kind: PatternKind, text: string, k?: number): Patterns | { fault: string } {
  const example = `write it as ${kind === "list" ? "list:0+1/1+2/2+3" : `${kind}:0+1/0+3`}`;
  if (text === kind && kind !== "list" && k) return { kind, patterns: [Array.from({ length: k }, (_, slot) => slot)] };
  const typed = /^\w+\s*:(.*)$/s.exec(text)?.[1].split("/");
  if (!typed) return { fault: `has no colon with patterns after it; ${example}` };
  const patterns = typed.map((pattern) => pattern.split("+").map(Number));
  const fault = typed.map((each, index) => faultIn(each, patterns[index], patterns[0].length)).find(Boolean);
  return fault ? { fault: `${fault}; ${example}` } : { kind, patterns };
}

export function spelled({ kind, patterns }: Patterns): OwnVariant {
  return `${kind}:${patterns.map((slots) => slots.join("+")).join("/")}`;
}

export function smallestPageFor({ patterns }: Patterns): number {
  return patterns.reduce((most, slots) => Math.max(most, ...slots), 0) + 1;
}

function shiftsOf(kind: PatternKind, slots: number[], t: number): number {
  return { ring: t, line: t - Math.max(...slots), list: 1 }[kind];
}

export function bucketsPerPage({ kind, patterns }: Patterns, t: number): number {
  return patterns.reduce((count, slots) => count + shiftsOf(kind, slots, t), 0);
}

/** The k slots of each bucket of a page, pattern by pattern and then shift by shift. Stored results depend on this order. */
export function listBuckets({ kind, patterns }: Patterns, t: number): Int32Array {
  const shifted = (slots: number[]): number[][] =>
    Array.from({ length: shiftsOf(kind, slots, t) }, (_, shift) => slots.map((slot) => (slot + shift) % t));
  return Int32Array.from(patterns.flatMap(shifted).flat());
}
