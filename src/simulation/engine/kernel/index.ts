// The kernel is AssemblyScript, which scripts/build.js compiles to WebAssembly. ../load-kernel.ts types its exports.
// Some functions are exported only to keep them from being inlined: V8 optimises a function only between calls, and a
// whole fill is a single call.
export { walkMany, walkPairs } from "./aligned";
export { breadthFirst, breadthFirstBatch, queueFours } from "./breadth-first";
export { canPair, churnRange, liveExactly, rampPaired, remove } from "./churn";
export { churnPairs } from "./churn-pairs";
export { countBuckets, countDistances, labelReached, queueUnreached } from "./distances";
export { finish, finishInAnyOrder } from "./fill";
export { setFilter } from "./filter-layout";
export { setGiven } from "./given";
export { setGeometry, setKey } from "./hash";
export { hashSmall } from "./hash-small";
export { hashForHost } from "./hashed-item";
export {
  beginInserts,
  fillByInserts,
  forgoItems,
  insert,
  insertRange,
  insertUntilFailure,
  lastKicks,
  lastProbes,
  setPolicy,
} from "./inserts";
export { setListed } from "./listed";
export { given, LIST, layOut, occupants, queue, RECORDS, rejected, rejection } from "./memory";
export { pages, setPageSize } from "./pages";
export { setPlacement } from "./placements";
export { plainWalk } from "./plain-walk";
export { searchPrehashed, searchPrehashedRange } from "./prehashed-search";
export { walkBlindly, walkPrehashed } from "./prehashed-walks";
export { beginRecords, endRecords } from "./records";
export * from "./rules";
export { beginSplitting, countKicking, splitWalks } from "./split-walks";
export { sweepSeen } from "./survey";
export { beginWalks, dropLabels, stepWalkers, walk } from "./walks";
export { beginWitness, growWitness } from "./witness";
