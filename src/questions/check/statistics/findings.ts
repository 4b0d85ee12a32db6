// Runs every test of a file's rows, and ranks what they find.

import type { FileCall } from "../file/call.js";
import type { UserFile } from "../file/user-file.js";
import { badLayoutIn } from "./bad-layout.js";
import type { Symptom } from "./evidence.js";
import { weakFingerprints } from "./fingerprints.js";
import { type LostKeys, lostKeysIn } from "./lost-keys.js";
import { doubtVaryingKeys } from "./same-keys.js";
import { symptomsOf } from "./symptoms.js";

export interface Findings {
  /** The evidence, if --variant was given and some slots are no bucket of it. */
  badLayout: string | undefined;
  /** The likeliest cause comes first. */
  symptoms: Symptom[];
  lostKeys: LostKeys;
  /** This is set if some keys do not identify their items. That is worth a note, but does not make a table full. */
  varyingKey: Symptom | undefined;
}

/** The tests borrow the table's memory, so this must be called before any fill. */
export function findingsIn(file: UserFile, call: FileCall): Findings {
  const badLayout = call.flags.variant === undefined ? undefined : badLayoutIn(file);
  let symptoms = symptomsOf(file, call);
  // Few files repeat a key, so only they pay for comparing its rows.
  const varyingKey = symptoms.some(({ timesOfKey }) => timesOfKey) ? doubtVaryingKeys(file) : undefined;
  if (file.names.doubtful) symptoms = symptomsOf(file, call);
  // A wrong --reduce merges buckets, so rows that then conflict do not prove that keys are lost.
  if (symptoms[0]?.isMistake) return { badLayout, symptoms, varyingKey, lostKeys: call.reduce ? {} : lostKeysIn(file) };
  const { following, few } = weakFingerprints(file);
  if (following) symptoms.splice(symptoms[0]?.timesOfKey ? 1 : 0, 0, following);
  return { badLayout, symptoms: few ? [...symptoms, few] : symptoms, varyingKey, lostKeys: lostKeysIn(file) };
}
