import { loadStudy, STUDY_COMMANDS } from "../../src/questions/index.js";
import { allLayouts } from "../../src/questions/results.js";
import { parseResults } from "../../src/results/read/results.js";
import { linesIn } from "../../src/results/read/source.js";
import { Ledger } from "../../src/simulation/run/ledger.js";

const STUDIES = Object.fromEntries(
  await Promise.all(STUDY_COMMANDS.map(async ({ name }) => [name, await loadStudy(name)])),
);
export const LAYOUTS = await allLayouts();

export function study(command, flags) {
  const notes = [];
  return { goals: STUDIES[command].goals(flags, (note) => notes.push(note)), notes };
}

export function ledgerOf(goals) {
  return new Ledger(goals, Object.assign({}, ...Object.values(STUDIES).map(({ measures }) => measures)));
}

/** Reads a file's contents as they would arrive in chunks of this size. */
export function resultsIn(contents, chunkSize = 65536, notify = () => {}) {
  const bytes = Buffer.from(contents);
  const chunks = Array.from({ length: Math.ceil(bytes.length / chunkSize) }, (_, index) =>
    bytes.subarray(index * chunkSize, (index + 1) * chunkSize),
  );
  return parseResults("f.csv", linesIn(chunks, "f.csv"), LAYOUTS, notify);
}
