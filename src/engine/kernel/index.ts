// The kernel is AssemblyScript, which scripts/build.js compiles to WebAssembly. ../load-kernel.ts types its exports.
import { hintVacancies } from "./hints";
import { clearTable } from "./memory";
import { shiftAlongPath } from "./paths";
import { forgetSearch, probes, reached, search, setLimits } from "./search";

export { fill } from "./fill";
export { setGeometry, setKey } from "./hash";
export { layOut, occupants, queue, rejected } from "./memory";
export { reached } from "./search";
// An export is not inlined. V8 optimises a function only between calls, and `walk` is called once a trial.
export { stepWalkers } from "./walks";

/** Empties the table for a run of `insertBySearch`. */
export function beginSearches(maxKicks: f64, maxProbes: f64): void {
  clearTable();
  hintVacancies();
  setLimits(maxKicks, maxProbes);
}

/** The paper's insert. Returns how many items it moved, or −1 if it failed and moved none. */
export function insertBySearch(item: i32): i32 {
  const moved = search(item + 1) ? shiftAlongPath(item + 1, reached - 1) : -1;
  forgetSearch();
  return moved;
}

export function lastProbes(): f64 {
  return <f64>probes;
}
