/** The ways from a raw hash to a bucket. This file loads for --help. */
export const REDUCTIONS = ["mod", "high32", "high64"] as const;

export type Reduction = (typeof REDUCTIONS)[number];
