/** The values of --method, and of the column `method`. This file loads for --help. */
export const METHOD_NAMES = ["trials", "rare", "formula", "bound", "tail"] as const;

export type MethodName = (typeof METHOD_NAMES)[number];

/** A terminal says in these words what a rate rests on, and --method takes them too. */
export const METHOD_WORDS = {
  trials: "counted",
  rare: "estimated",
  formula: "calculated",
  bound: "proved",
  tail: "extrapolated",
} as const satisfies Record<MethodName, string>;
