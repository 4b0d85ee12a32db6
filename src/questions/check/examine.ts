// Does everything that needs the user's file itself. It runs on a worker.

import type { Geometry } from "../../model/geometry.js";
import { configurationKey, trialKey } from "../../model/keys.js";
import { fillsInBulk } from "../../model/strategies.js";
import type { Flags } from "../../request/flags.js";
import type { Filling } from "../../request/policy.js";
import { readLines, type Source, sourceName } from "../../results/read/source.js";
import { createFiller } from "../../simulation/engine/strategies.js";
import { Witnesses } from "../../simulation/engine/witness.js";
import { groupBy, largest } from "../../support/collections.js";
import type { ReadingFlags } from "./file/call.js";
import type { Name } from "./file/names.js";
import { readUserFile } from "./file/read.js";
import type { UserFile } from "./file/user-file.js";
import { type Findings, findingsIn } from "./statistics/findings.js";

export interface ExamineRequest {
  source: Source;
  flags: Flags;
  reading: ReadingFlags;
  fillings: Filling[];
  seed: string;
  trial: number;
  wantsWitness: boolean;
}

/** How many items went in before the first that did not, and how many of them are in the stash. */
export interface Intake {
  placed: number;
  stashed: number;
}

export interface Examination extends Findings {
  geometry: Geometry;
  noun: UserFile["noun"];
  items: number;
  stashNeeded: number;
  /** For each filling: how far its own strategy gets, and how far the exact filler gets with the same stash. */
  intakes: { own: Intake; exact: Intake }[];
  /** The first set of items that cannot all be placed, with their names, and their rows one after another. */
  witness: { names: Name[]; rows: Int32Array } | undefined;
  notes: string[];
}

function intakeOf(rejected: number[], stash: number, items: number): Intake {
  return { placed: rejected[stash] ?? items, stashed: Math.min(stash, rejected.length) };
}

function witnessOf({ given, items, names, shifts }: UserFile): Examination["witness"] {
  const circuit = new Witnesses(given).firstCircuit(items);
  const all = given.rows(items);
  const rows = new Int32Array(circuit.length * given.columns);
  for (const [index, item] of circuit.entries())
    rows.set(all.subarray(item * given.columns, (item + 1) * given.columns), index * given.columns);
  // The rows are given back in the user's own numbering.
  return { names: names.of(circuit), rows: rows.map((number, at) => number - shifts[at % given.columns]) };
}

export async function examine({
  source,
  flags,
  reading,
  fillings,
  seed,
  trial,
  wantsWitness,
}: ExamineRequest): Promise<Examination> {
  const notes: string[] = [];
  const call = { name: sourceName(source), flags, ...reading, notify: (note: string) => notes.push(note) };
  const file = await readUserFile(call, readLines(source));
  try {
    const { given, items, noun } = file;
    const { geometry } = given;
    const findings = findingsIn(file, call);
    const mostStashed = largest(fillings.map(({ stash }) => stash));
    const { count: stashNeeded, first: exact } = new Witnesses(given).allRejections(items, mostStashed + 1);
    const key = trialKey(configurationKey(seed, geometry), trial);
    const rejectedBy = new Map<Filling, number[]>();
    for (const alike of groupBy(fillings, (filling) => JSON.stringify({ ...filling, stash: 0 }))) {
      const fill = createFiller({ ...geometry, ...alike[0] }, given.load);
      const rejected = fillsInBulk(alike[0].strategy) ? exact : fill(key, items, mostStashed + 1);
      for (const filling of alike) rejectedBy.set(filling, rejected);
    }
    const intakes = fillings.map((filling) => ({
      own: intakeOf(rejectedBy.get(filling) ?? [], filling.stash, items),
      exact: intakeOf(exact, filling.stash, items),
    }));
    return {
      geometry,
      noun,
      items,
      stashNeeded,
      intakes,
      ...findings,
      witness: wantsWitness ? witnessOf(file) : undefined,
      notes,
    };
  } finally {
    file.names.close();
  }
}
