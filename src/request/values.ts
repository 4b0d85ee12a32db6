// Turns the flag of a setting into its values.

import { asciiOf, LONGEST_SAFE_SEED } from "../model/keys.js";
import { isModule } from "../model/module-names.js";
import { flagOf, SETTINGS, type SettingName, type Setup, settingOf } from "../model/settings.js";
import {
  findVariant,
  PAPER_VARIANTS,
  patternsIn,
  plainSpelling,
  shortVariant,
  traitsOf,
  VARIANTS,
} from "../model/variants.js";
import { type Notify, UsageError } from "../support/errors.js";
import { suggest } from "../support/suggest.js";
import type { Flags } from "./flags.js";
import { parseAmounts, parseIntegers, splitList } from "./lists.js";
import { nameModule, splitSchemes } from "./modules.js";
import { refuse } from "./numbers.js";

function parseChoice<Choice extends string>(flag: string, typed: string, choices: readonly Choice[]): Choice {
  const spelling = plainSpelling(typed);
  return choices.find((each) => each === spelling) ?? refuse(flag, typed, `is unknown; ${suggest(spelling, choices)}`);
}

export function parseChoices<Choice extends string>(flag: string, text: string, choices: readonly Choice[]): Choice[] {
  return [...new Set(splitList(text).map((typed) => parseChoice(flag, typed, choices)))];
}

/** A bare "ring" or "line" is left as it is, until its k is known. */
export function parseVariants(text: string): string[] {
  const chosen = splitSchemes("--variant", text).flatMap((typed): readonly string[] => {
    if (isModule(typed)) return [nameModule("--variant", typed)];
    if (plainSpelling(typed) === "all") return PAPER_VARIANTS;
    if (/^\d/.test(typed))
      refuse(
        "--variant",
        shortVariant(text),
        "has a comma before a slot; join slots by + and patterns by /, as in ring:0+1/0+3",
      );
    const own = patternsIn(typed, 1);
    if (!own) return [parseChoice("--variant", typed, [...VARIANTS, "ring"])];
    if ("fault" in own) return refuse("--variant", shortVariant(typed), own.fault);
    return [findVariant(typed) ?? own.kind];
  });
  return [...new Set(chosen)];
}

/** Patterns have a k of their own. --k need not be given, but if it is, it must include that k. */
function withOwnSizes<Some extends Pick<Setup, "variant" | "k">>(combined: Some[], flags: Flags): Some[] {
  const sizes = new Set(combined.map(({ k }) => k));
  return combined.flatMap((some) => {
    const variant = findVariant(some.variant, some.k) ?? some.variant;
    const k = traitsOf({ variant }).own?.patterns[0].length ?? some.k;
    if (flags.k !== undefined && !sizes.has(k))
      refuse(
        "--variant",
        shortVariant(variant),
        `has buckets of ${k}, but --k is ${flags.k}; write --k ${k}, or drop --k`,
      );
    return flags.k === undefined || k === some.k ? [{ ...some, variant, k }] : [];
  });
}

function valuesOf(name: SettingName, flags: Flags, notify: Notify): (string | number | null)[] {
  const { choices, takesPatterns, takesModules, range, isFractional, default: usual } = settingOf(name);
  const text = flags[name]?.toString();
  if (text === undefined) return [usual];
  if (takesPatterns) return parseVariants(text);
  if (choices && takesModules) {
    const flag = flagOf(name);
    const named = splitSchemes(flag, text).map((typed) =>
      isModule(typed) ? nameModule(flag, typed) : parseChoice(flag, typed, choices),
    );
    return [...new Set(named)];
  }
  if (choices) return parseChoices(flagOf(name), text, choices);
  if (range && isFractional) return parseAmounts(flagOf(name), text, range[1], notify);
  return range ? parseIntegers(flagOf(name), text, ...range, notify) : [text];
}

/**
 * Lists every combination of the settings' values, with the last varying fastest, and throws if there are over `most`.
 * If `names` has the variant, it must have k too.
 */
export function combinations<Name extends SettingName>(
  names: readonly Name[],
  flags: Flags,
  notify: Notify,
  most: number,
): Pick<Setup, Name>[] {
  let combined = [{} as Pick<Setup, Name>];
  for (const name of names) {
    const { since, default: usual } = settingOf(name);
    const values = valuesOf(name, flags, notify);
    if (combined.length * values.length > most) {
      const lists = names.filter((each) => flags[each] !== undefined).map(flagOf);
      throw new UsageError(`${lists.join(" and ")} make over ${most} combinations; give fewer`);
    }
    combined = combined.flatMap((some) =>
      values.map((value) => (since && value === usual ? some : { ...some, [name]: value })),
    );
  }
  const hasVariant = (some: object[]): some is Setup[] => some.every((each) => "variant" in each);
  return hasVariant(combined) ? withOwnSizes(combined, flags) : combined;
}

export function parseSeed(given: string | undefined, notify: Notify): string {
  const seed = given ?? SETTINGS.seed.default;
  if (seed === "") throw new UsageError("--seed is empty; give any text, such as 1");
  if (asciiOf(JSON.stringify(seed)).length - 2 > LONGEST_SAFE_SEED) {
    notify(
      `--seed is longer than ${LONGEST_SAFE_SEED} characters, counting up to 8 for one beyond ASCII, so seeds that differ only at the end may give the same trials; shorten it, as to a digest`,
    );
  }
  return seed;
}
