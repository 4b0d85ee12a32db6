// The limits on what one call may ask for. Each is checked before anything is expanded or allocated.
export const MAX_TRIALS = 1e9;
export const MAX_CONFIGURATIONS = 10_000;
export const MAX_ROWS = 100_000;
export const MAX_PER_TRIAL_ROWS = 10_000_000;
export const MAX_JOBS = 1024;
export const MAX_SHARDS = 10_000;
export const MAX_FUTILE_KICKS = 1e8;
/** The rows of one table may together measure it at most this many times over, as windows that overlap do. */
export const MAX_COVERAGE = 100;
