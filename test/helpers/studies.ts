import { loadStudy, STUDY_COMMANDS } from "../../src/questions/index.js";
import { allLayouts } from "../../src/questions/results.js";
import { Ledger } from "../../src/run/ledger.js";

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
