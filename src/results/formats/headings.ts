// Turns the name of a column into a short heading in words, for a table in a paper.

const HEADINGS: Record<string, string> = {
  max_kicks: "kick limit",
  max_probes: "probe limit",
  load_min: "least load",
  load_max: "greatest load",
  lower_bound_tight: "tight bound",
  limit_error: "error of the limit",
  trials_reached: "trials that got there",
  failure_bound: "proved bound",
  failure_target: "target",
  failure_ci_high: "upper end",
  failure_ci_low: "lower end",
  false_positive_rate: "false positives",
  ideal_load_mean: "ideal load",
  max_error: "largest error",
};

/** Each of these endings says which figure of a quantity a column holds. */
const ENDINGS: [ending: RegExp, heading: string][] = [
  [/^(.*)_mean$/, "$1"],
  [/^(.*)_sd$/, "SD of $1"],
  [/^(.*)_p50$/, "median $1"],
  [/^(.*)_p99$/, "$1, 99th pct."],
  [/^(.*)_max$/, "most $1"],
  [/^(.*)_ci_low$/, "$1, lower end"],
  [/^(.*)_ci_high$/, "$1, upper end"],
];

export function headingOf(column: string): string {
  if (Object.hasOwn(HEADINGS, column)) return HEADINGS[column];
  const [ending, heading] = ENDINGS.find(([each]) => each.test(column)) ?? [/^$/, ""];
  return column.replace(ending, heading).replaceAll("_", " ");
}
