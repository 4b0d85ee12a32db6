// The library. A wrong option throws a UsageError, and a run that cannot finish throws a RunError.

export type {
  CheckOptions,
  FailureOptions,
  FilterOptions,
  FitOptions,
  InsertCostOptions,
  LookupCostOptions,
  RunOptions,
  SizeOptions,
  SweepOptions,
  TableOptions,
  TheoryOptions,
  ThresholdOptions,
  TrialOptions,
} from "./api/options.js";
export * from "./api/questions.js";
export * from "./api/tables.js";
export type {
  BucketRule,
  BucketsFunction,
  InsertRule,
  RandomDraw,
  SchemeSettings,
  StrategyFunction,
  StrategyTable,
} from "./model/scheme.js";
export type { Strategy } from "./model/strategies.js";
export type { VariantName } from "./model/variants.js";
export type { CheckRow } from "./questions/check/rows.js";
export type { FailureRow } from "./questions/failure/rows.js";
export type { FilterRow } from "./questions/filter/rows.js";
export type { InsertCostRow } from "./questions/insert-cost/rows.js";
export type { SweepRow, ThresholdRow } from "./questions/load/rows.js";
export type { LookupCostRow } from "./questions/lookup-cost/rows.js";
export type { SizeRow } from "./questions/size/rows.js";
export type { TheoryRow } from "./questions/theory/rows.js";
export type { CurveRow, FitRow } from "./results/curves/rows.js";
export type { PagedTable, TableKey } from "./simulation/engine/paged-table.js";
export { RunError, UsageError } from "./support/errors.js";
