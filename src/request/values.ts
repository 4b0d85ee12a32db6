// From the flag of a setting to its values.
import { type Notify, UsageError } from "../model/errors.js";
import { asciiOf, LONGEST_SAFE_SEED } from "../model/keys.js";
import { flagOf, SETTINGS, type SettingName, type Setup, settingOf } from "../model/settings.js";
import { suggest } from "../model/suggest.js";
import { plainSpelling } from "../model/variants.js";
import type { Flags } from "./flags.js";
import { parseAmounts, parseIntegers, splitList } from "./lists.js";
import { refuse } from "./numbers.js";

export function parseChoices<Choice extends string>(flag: string, text: string, choices: readonly Choice[]): Choice[] {
  const chosen = splitList(text).flatMap((typed) => {
    const spelling = plainSpelling(typed);
    if (spelling === "all" && flag === "--variant") return choices;
    return (
      choices.find((each) => each === spelling) ?? refuse(flag, typed, `is unknown; ${suggest(spelling, choices)}`)
    );
  });
  return [...new Set(chosen)];
}

function valuesOf(name: SettingName, flags: Flags, notify: Notify): (string | number | null)[] {
  const { choices, range, isFractional, default: usual } = settingOf(name);
  const text = flags[name]?.toString();
  if (text === undefined) return [usual];
  if (choices) return parseChoices(flagOf(name), text, choices);
  if (range && isFractional) return parseAmounts(flagOf(name), text, range[1], notify);
  return range ? parseIntegers(flagOf(name), text, ...range, notify) : [text];
}

/** Every combination of the settings' values, the last varying fastest. More than `most` are an error. */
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
  return combined;
}

export function parseSeed(given: string | undefined, notify: Notify): string {
  const seed = given ?? SETTINGS.seed.default;
  if (seed === "") throw new UsageError("--seed is empty; give any text, such as 1");
  if (asciiOf(JSON.stringify(seed)).length - 2 > LONGEST_SAFE_SEED) {
    notify(
      `--seed is longer than ${LONGEST_SAFE_SEED} characters, counting up to 8 for one beyond ASCII, so seeds that differ only at the end may give the same trials; put what differs first, or use a digest`,
    );
  }
  return seed;
}
