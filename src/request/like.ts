// From --like to the flags that it stands for.
import { type Notify, UsageError } from "../model/errors.js";
import { LIBRARIES, LIBRARY_NAMES, type Library } from "../model/libraries.js";
import { flagOf } from "../model/settings.js";
import { suggest } from "../model/suggest.js";
import type { Flags } from "./flags.js";
import { splitList } from "./lists.js";
import { refuse } from "./numbers.js";

function libraryNamed(typed: string): Library {
  if (splitList(typed).length > 1) throw new UsageError(`--like ${typed} is a list; give one library`);
  const name = LIBRARY_NAMES.find((each) => each === typed.trim().toLowerCase());
  if (name) return LIBRARIES[name];
  const [hint, all] = [suggest(typed, LIBRARY_NAMES), LIBRARY_NAMES.join(", ")];
  return refuse("--like", typed, `is unknown; ${hint.includes(all) ? hint : `the libraries are ${all}; ${hint}`}`);
}

/** The library's settings that a given flag would contradict, and so replaces too. */
function displacedBy({ strategy, hashing, fingerprint, falsePositive }: Flags<"falsePositive">): string[] {
  return [
    /exact/i.test(strategy ?? "") ? "maxKicks" : "",
    (hashing ?? falsePositive) === undefined ? "" : "fingerprint",
    fingerprint === undefined ? "" : "hashing",
  ];
}

/** `accepted` names the command's flags, and only those are set. Flags that were given stay. */
export function withLibrary(flags: Flags, accepted: readonly string[], notify: Notify): Flags {
  const { like, ...given } = flags;
  if (like === undefined) return flags;
  const { title, commit, settings, powerOfTwo } = libraryNamed(like);
  const k = given.k ?? `${settings.k}`;
  // Aligned buckets need no pages, so each is its own.
  const page = given.variant === undefined && /^\d+$/.test(k) && { t: k };
  const { d, k: _, ...rest } = settings;
  // A size that is given is the user's own business.
  const sizing = powerOfTwo && given.n === undefined && { powerOfTwo };
  const all = Object.entries({ variant: "disjoint", d, k: settings.k, ...page, ...rest, ...sizing });
  const displaced = displacedBy(given);
  const used = all.filter(
    ([name]) => accepted.includes(name) && !displaced.includes(name) && Reflect.get(given, name) === undefined,
  );
  const words = used.map(([name, value]) => (value === true ? flagOf(name) : `${flagOf(name)} ${value}`));
  notify(`${title} at commit ${commit} adds ${words.join(" ") || "nothing to these flags"}`);
  return { ...given, ...Object.fromEntries(used.map(([name, value]) => [name, value === true || `${value}`])) };
}
