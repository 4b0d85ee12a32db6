// The numbers by which the host names a rule. It reads them from these exports, so they can be anything.

// The values of --strategy.
export const BREADTH_FIRST: i32 = 1;
export const RANDOM_WALK: i32 = 2;
export const ROUND_ROBIN: i32 = 3;
export const NEXT_BUCKET: i32 = 4;
export const UNIFORM_WALK: i32 = 5;
export const BLIND_WALK: i32 = 6;
export const LABEL_WALK: i32 = 7;

// The values of --hashing.
export const INDEPENDENT: i32 = 0;
export const DISTINCT: i32 = 1;
export const SPLIT: i32 = 2;
