/** The values of --method. This file loads for --help. */
export const METHODS = ["trials", "rare", "formula", "bound"] as const;

export type RowMethod = (typeof METHODS)[number];
