// Turns --like into the flags that it stands for.

import { flagOf } from "../model/settings.js";
import { MAX_CALCULATED_SLOTS } from "../model/shape.js";
import { type Notify, UsageError } from "../support/errors.js";
import { suggest } from "../support/suggest.js";
import type { Flags } from "./flags.js";
import { splitList } from "./lists.js";
import { refuse } from "./numbers.js";
import { LIBRARIES, LIBRARY_NAMES, type Library, type LibraryName } from "./presets.js";

function libraryName(typed: string): LibraryName {
  if (splitList(typed).length > 1) throw new UsageError(`--like ${typed} is a list; give one library`);
  const name = LIBRARY_NAMES.find((each) => each === typed.trim().toLowerCase());
  if (name) return name;
  const [hint, all] = [suggest(typed, LIBRARY_NAMES), LIBRARY_NAMES.join(", ")];
  return refuse("--like", typed, `is unknown; ${hint.includes(all) ? hint : `the libraries are ${all}; ${hint}`}`);
}

/** The library's settings that are dropped, since a flag that was given contradicts them. */
function displacedBy({ strategy, hashing, fingerprint, falsePositive }: Flags<"falsePositive">): string[] {
  return [
    /exact/i.test(strategy ?? "") ? "maxKicks" : "",
    (hashing ?? falsePositive) === undefined ? "" : "fingerprint",
    fingerprint === undefined ? "" : "hashing",
  ];
}

/** Adds the library's settings to the flags. It sets only those that `accepted` names and the user did not give. */
export function withLibrary(flags: Flags, accepted: readonly string[], notify: Notify): Flags {
  const { like, ...given } = flags;
  if (like === undefined) return flags;
  const library = libraryName(like);
  const { title, commit, settings, powerOfTwo, kicksBySize }: Library = LIBRARIES[library];
  const k = given.k ?? `${settings.k}`;
  // Aligned buckets need no pages, so each bucket is a page.
  const page = given.variant === undefined && /^\d+$/.test(k) && { t: k };
  const { d, k: _, ...rest } = settings;
  // The library's power of two is not imposed on a size that the user gave.
  const sizing = powerOfTwo && given.n === undefined && { powerOfTwo };
  const kicks = kicksBySize && { maxKicks: kicksBySize.rule };
  const all = Object.entries({ variant: "disjoint", d, k: settings.k, ...page, ...rest, ...kicks, ...sizing });
  const displaced = displacedBy(given);
  const used = all.filter(
    ([name]) => accepted.includes(name) && !displaced.includes(name) && Reflect.get(given, name) === undefined,
  );
  const words = used.map(([name, value]) => (value === true ? flagOf(name) : `${flagOf(name)} ${value}`));
  notify(`${title} at commit ${commit} adds ${words.join(" ") || "nothing to these flags"}`);
  return {
    ...given,
    like: library,
    ...Object.fromEntries(used.map(([name, value]) => [name, value === true || `${value}`])),
  };
}

/** Returns the library's rule for the kick limit, if that depends on the slots. `withLibrary` must have been called. */
export function kicksBySizeOf({ like, maxKicks }: Flags): ((slots: number) => number) | undefined {
  const { kicksBySize }: Partial<Library> = LIBRARIES[like as LibraryName] ?? {};
  return kicksBySize && maxKicks === kicksBySize.rule ? kicksBySize.of : undefined;
}

/** Puts the number that such a rule gives in --max-kicks. A size that is still sought counts as the largest. */
export function forSlots<Some extends Flags>(flags: Some, slots: number): Some {
  const kicks = kicksBySizeOf(flags)?.(Math.min(slots, MAX_CALCULATED_SLOTS));
  return kicks === undefined ? flags : { ...flags, maxKicks: `${kicks}` };
}
