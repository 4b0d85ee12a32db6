// Parses the flags that say what is in a file.

import { isModule } from "../../model/module-names.js";
import { MOST_DRAWN_BITS } from "../../model/settings.js";
import { type Flags, TABLE_SETTINGS } from "../../request/flags.js";
import { parseChoices } from "../../request/values.js";
import { type Notify, UsageError } from "../../support/errors.js";
import type { ReadingFlags } from "./file/call.js";
import { parsePattern } from "./file/pattern.js";
import { REDUCTIONS } from "./file/reductions.js";

export type CheckFlags = Flags<"reduce" | "trial" | "buckets" | "key" | "match"> & { hex?: unknown; witness?: unknown };

export function parseReading(given: CheckFlags): ReadingFlags {
  const [reduce, another] = given.reduce === undefined ? [] : parseChoices("--reduce", given.reduce, REDUCTIONS);
  if (another) throw new UsageError(`--reduce ${given.reduce} is a list; give one`);
  const { match } = given;
  const [buckets, key] = [given.buckets?.split(",").map((column) => column.trim()), given.key?.trim()];
  if (buckets?.includes(""))
    throw new UsageError("--buckets has an empty entry; name the columns, as in --buckets 2,3");
  if (key === "") throw new UsageError("--key is empty; name the column, as in --key 1");
  if (match !== undefined && (buckets ?? key) !== undefined)
    throw new UsageError(
      `--match already says where the key and the buckets are; drop ${buckets ? "--buckets" : "--key"}`,
    );
  // A bad pattern is refused before the file is opened.
  if (match !== undefined) parsePattern(match);
  return { reduce, buckets, key, hex: Boolean(given.hex), match };
}

/** Picks out the flags that describe the user's table. */
export function tableFlags(given: CheckFlags, notify: Notify): Flags {
  if (isModule(given.variant))
    throw new UsageError(
      "a file's rows cannot be compared with a module's buckets; drop --variant, or name a built-in one",
    );
  const flags = Object.fromEntries(
    TABLE_SETTINGS.flatMap((name) => (given[name] === undefined ? [] : [[name, given[name]]])),
  );
  if (!/^\d+$/.test(given.fingerprint ?? "") || Number(given.fingerprint) <= MOST_DRAWN_BITS) return flags;
  notify(`the file's fingerprints are compared whole, and the ideal filter's have ${MOST_DRAWN_BITS} bits`);
  return { ...flags, fingerprint: `${MOST_DRAWN_BITS}` };
}
