import seedrandom from "seedrandom";
import { type Key, mix } from "./draw.js";
import type { Geometry } from "./geometry.js";
import { isModule, moduleStem } from "./module-names.js";
import { SETTING_NAMES, settingOf } from "./settings.js";
import { digestOf, traitsOf } from "./variants.js";

export type { Key };

const KEYED = SETTING_NAMES.filter((name) => settingOf(name).keyed && name !== "seed") as (keyof Geometry)[];

/**
 * Settings up to this journal version enter a key as bare values. Later ones are named, so that no two are confused.
 */
const UNNAMED_UNTIL = 2;

/**
 * seedrandom's RC4 can give one key to long texts that differ only at the end. Of 5,000 numbered seeds, none shared a key
 * at 44 characters, 3 did at 64, and a tenth past 100. Stored trials depend on it, so longer seeds get a note.
 */
export const LONGEST_SAFE_SEED = 44;

export function asciiOf(text: string): string {
  return text.replace(/[^ -~]/g, (char) => `\\u${char.charCodeAt(0)};`);
}

/** The key of one configuration. Only the seed and the geometry enter, so all strategies meet the same instances. */
export function configurationKey(seed: string, geometry: Geometry): Key {
  // The user's own buckets enter by a digest of their name, which may be so long that it leaves the seed no room.
  // A module's name enters without the digest of its text, so that editing a comment changes no trial.
  const isOwn = traitsOf(geometry).own || isModule(geometry.variant);
  const keyed = isOwn ? { ...geometry, variant: digestOf(moduleStem(geometry.variant)) } : geometry;
  const values = KEYED.filter((name) => keyed[name] !== undefined).map((name) =>
    (settingOf(name).since ?? 1) > UNNAMED_UNTIL ? { [name]: keyed[name] } : keyed[name],
  );
  // seedrandom cycles its key and keeps 8 bits per character, so the text is made ASCII and is terminated.
  const text = asciiOf(JSON.stringify([...values, seed]));
  const random = seedrandom(`${text}\0`);
  return Int32Array.from({ length: 4 }, () => random.int32());
}

/** The key of one trial. Each word is a different bijection of the trial's number, so no two trials share even one. */
export function trialKey(configuration: Key, trial: number, key: Key = new Int32Array(4)): Key {
  for (let word = 0; word < 4; word++) {
    key[word] = mix(mix(trial ^ configuration[word]) + configuration[(word + 1) & 3]);
  }
  return key;
}
