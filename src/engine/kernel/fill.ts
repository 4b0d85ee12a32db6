// The fast filler. docs/performance.md explains why it is exact; the constants here change only its speed.
import { width } from "./hash";
import { hintVacancies, spreadHints } from "./hints";
import { clearTable, get, HOMELESS, rejected, set, slotCount } from "./memory";
import { exchangeWithNewest, shiftAlongPath } from "./paths";
import { forgetSearch, reached, search, setLimits } from "./search";
import { beginWalks, homeless, retract, started, walk } from "./walks";

/** The walks overshoot by one to three items for each that is stuck, as some items never meet the full part. */
const RETRACTED_PER_HOMELESS: i32 = 3;

/** How many more slots searches may visit before fresh hints would have been cheaper. */
let allowance: i32 = 0;

/** Each pass widens the hints about eightfold. Too few leave small targets, and too many cover the table. */
function hintPasses(): i32 {
  let passes = width <= 4 ? 3 : 2;
  for (let size = width <= 4 ? slotCount : slotCount >> 3; size > 5_000_000; size >>= 3) passes++;
  return passes;
}

/**
 * False means that the slots within reach are full of items that fit nowhere else, which is Hall's proof of
 * failure. They are left marked as seen, since no later search can find a vacancy through them.
 */
function place(item: i32): bool {
  if (allowance < 0) {
    hintVacancies();
    for (let passes = hintPasses(); passes > 0; passes--) spreadHints();
    allowance = slotCount;
  }
  if (!search(item)) return false;
  shiftAlongPath(item, reached - 1);
  forgetSearch();
  allowance -= reached;
  return true;
}

/**
 * Finds the items below `limit` that an exact table, filled in order, would reject: at least the first `wanted`
 * if there are that many. Leaves them in `rejected`, in no order, and returns their count.
 */
export function fill(limit: i32, wanted: i32, earlyLanes: i32, earlyPatience: i32, lanes: i32, patience: i32): i32 {
  clearTable();
  beginWalks();
  walk(limit, earlyLanes, earlyPatience);
  walk(limit, lanes, patience);
  if (homeless === 0 && started === limit) return 0;

  const kept = max(0, started - RETRACTED_PER_HOMELESS * homeless);
  retract(kept);
  hintVacancies();
  setLimits(f64.POSITIVE_INFINITY, f64.POSITIVE_INFINITY);
  allowance = 256 + (slotCount >> 5);
  let rejections = 0;
  for (let lane = 0; lane < homeless; lane++) {
    const item = get(HOMELESS, lane);
    if (item > kept || place(item)) continue;
    set(rejected, rejections++, exchangeWithNewest(item) - 1);
    // The next homeless item may be older than some in these slots, and must be able to find them.
    forgetSearch();
  }
  for (let next = kept; next < limit && rejections < wanted; next++) {
    if (!place(next + 1)) set(rejected, rejections++, next);
  }
  return rejections;
}
