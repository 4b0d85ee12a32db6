// Turns the flags of a simulating command into its setups, and these into one goal for each row.

import { MAX_ROWS, MAX_TRIALS } from "../model/call-limits.js";
import type { Setup } from "../model/settings.js";
import { type Notify, UsageError } from "../support/errors.js";
import { refuseChurn } from "./churn.js";
import { type Flags, TRIALS } from "./flags.js";
import { parseGeometries } from "./grid.js";
import { forSlots } from "./like.js";
import { parseInteger } from "./numbers.js";
import { parseFillings } from "./policy.js";
import { parseSeed } from "./values.js";

export function parseTrials(text: string | undefined): number {
  return parseInteger("--trials", text ?? `${TRIALS.default}`, 1, MAX_TRIALS);
}

/** Parses --trials for a command that chooses its own number unless the user gives one. */
export function parseOwnTrials(text: string | undefined): number | undefined {
  const trials = text === undefined ? undefined : parseTrials(text);
  if (trials === 1) throw new UsageError("--trials 1 gives no interval; give at least 2, or leave it out");
  return trials;
}

/** `readings` lists what is to be read from the trials of one setup. Each reading makes a row. */
export function parseGoals<Reading extends object>(
  flags: Flags,
  notify: Notify,
  readings: (setup: Setup) => Reading[],
  parseTables = parseGeometries,
): (Setup & Reading & { trials: number })[] {
  const seed = parseSeed(flags.seed, notify);
  const trials = parseTrials(flags.trials);
  const goals: (Setup & Reading & { trials: number })[] = [];
  for (const geometry of parseTables(flags, notify)) {
    for (const filling of parseFillings(forSlots(flags, geometry.n), notify)) {
      const setup = { ...geometry, seed, ...filling };
      for (const reading of readings(setup)) goals.push({ ...setup, ...reading, trials });
      if (goals.length > MAX_ROWS) throw new UsageError(`this asks for over ${MAX_ROWS} rows; give shorter lists`);
    }
  }
  return goals;
}

/** The goals of a command that fills tables until they fail. */
export function parseFills(flags: Flags, notify: Notify): (Setup & { kind: string; trials: number })[] {
  return parseGoals(flags, notify, (setup) => {
    refuseChurn(setup);
    return [{ kind: "fill" }];
  });
}

/** People who ask about their own table seldom mean the paper's, so they are told that it is the default. */
export function noteDefaultVariant({ variant }: Flags, notify: Notify): void {
  if (variant === undefined)
    notify("this is the paper's choose-k table; for an ordinary one with buckets, add --variant disjoint");
}

export function parseTrial(text = "0"): number {
  return parseInteger("--trial", text, 0, MAX_TRIALS - 1);
}
