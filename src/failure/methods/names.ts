/** The values of --method, and of the column `method`. This file loads for --help. */
export const METHOD_NAMES = ["trials", "rare", "formula", "bound", "tail"] as const;

export type MethodName = (typeof METHOD_NAMES)[number];
