import { joinList } from "./lists.js";

/** What to simulate, as typed. The command line, experiment files and the library all come through here. */
export interface StudyFlags {
  variant?: string;
  d?: string;
  k?: string;
  t?: string;
  /** One entry a size, since a size may itself hold commas. */
  n?: string[];
  trials?: string;
  seed?: string;
  strategy?: string;
  maxKicks?: string;
  maxProbes?: string;
  stash?: string;
  load?: string;
  window?: string;
  items?: string;
}

type Scalar = string | number;
export type FlagValues = { [Name in keyof StudyFlags]?: Scalar | readonly Scalar[] };

/** Spells values from code or a file as flags, so that they meet the same checks. */
export function toFlags(values: FlagValues): StudyFlags {
  const given = Object.entries(values).filter(([, value]) => value !== undefined);
  return Object.fromEntries(
    given.map(([name, value]) => [
      name,
      name === "n" ? [value].flat().map(String) : joinList([value].flat().map(String)),
    ]),
  );
}
