// The fast filler. docs/performance.md explains why it is exact; the constants here change only its speed.

import { hintVacancies } from "./hints";
import { clearBit, clearSeen, clearTable, get, HOMELESS, hinted, queue, rejected, set, slotCount } from "./memory";
import { exchangeWithNewest, shiftAlongPath } from "./paths";
import { forgetSearch, reached, search, setLimits } from "./search";
import { survey, vacancies } from "./survey";
import { beginWalks, homeless, retract, started, walk } from "./walks";

/** The walks overshoot by one to three items for each that is stuck, as some items never meet the full part. */
const RETRACTED_PER_HOMELESS: i32 = 3;

/** In a table of up to about so many slots, plain searches do as well as a survey. */
const SMALL_TABLE: i32 = 2048;

/** How many more slots searches may visit before a survey would have been cheaper. */
let allowance: i32 = 0;

/**
 * False means that the slots within reach are full of items that fit nowhere else, which is Hall's proof of
 * failure. They are left marked as seen, since no later search can find a vacancy through them.
 */
function place(item: i32, isInTurn: bool): bool {
  if (search(item, allowance)) {
    shiftAlongPath(item, reached - 1);
    allowance -= reached;
    forgetSearch();
    return true;
  }
  const end = survey();
  if (end < 0) return false;
  shiftAlongPath(item, end);
  clearBit(hinted, get(queue, end));
  // With their only vacancy filled, these slots are as closed as those of a failure.
  if (vacancies > 1 || !isInTurn) clearSeen();
  allowance = slotCount >> 1;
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
  allowance = max(slotCount >> 5, SMALL_TABLE);
  let rejections = 0;
  for (let lane = 0; lane < homeless; lane++) {
    const item = get(HOMELESS, lane);
    if (item > kept || place(item, false)) continue;
    set(rejected, rejections++, exchangeWithNewest(item) - 1);
    // The next homeless item may be older than some in these slots, and must be able to find them.
    forgetSearch();
  }
  for (let next = kept; next < limit && rejections < wanted; next++) {
    if (!place(next + 1, true)) set(rejected, rejections++, next);
  }
  return rejections;
}
