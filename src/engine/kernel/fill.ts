// The fast filler. docs/performance.md explains why it is exact; the constants here change only its speed.

import { hintVacancies } from "./hints";
import { clearBit, clearSeen, get, HOMELESS, hinted, queue, rejected, set, slotCount } from "./memory";
import { exchangeWithNewest, shiftAlongPath } from "./paths";
import { forgetSearch, reached, search, setLimits } from "./search";
import { survey, vacancies } from "./survey";
import { homeless, retract, started } from "./walks";

/** Past the first failure, the walks place one to three more items for each that gets stuck. So many are taken back. */
const RETRACTED_PER_HOMELESS: i32 = 3;

/** In a table of up to about so many slots, plain searches do as well as a survey. */
const SMALL_TABLE: i32 = 2048;

/** How many more slots searches may visit before a survey would have been cheaper. */
let allowance: i32 = 0;

function beginSearches(): void {
  hintVacancies();
  setLimits(f64.POSITIVE_INFINITY, f64.POSITIVE_INFINITY);
  allowance = max(slotCount >> 5, SMALL_TABLE);
}

/**
 * False means that the slots within reach are full of items that fit nowhere else, which is Hall's proof of
 * failure. They are left marked as seen, since no later search can find a vacancy through them.
 * `maySeal` is false while an exchange may follow, which needs to see every slot within reach.
 */
function place(item: i32, maySeal: bool): bool {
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
  // If that was their only vacancy, the surveyed slots now lead to none, and stay marked so that searches skip them.
  if (vacancies > 1 || !maySeal) clearSeen();
  allowance = slotCount >> 1;
  return true;
}

/**
 * After the walks, finds the items below `limit` that an exact table, filled in order, would reject: at least the
 * first `wanted` if there are that many. Leaves them in `rejected`, in no order, and returns their count.
 */
export function finish(limit: i32, wanted: i32): i32 {
  if (homeless === 0 && started === limit) return 0;

  const kept = max(0, started - RETRACTED_PER_HOMELESS * homeless);
  retract(kept);
  beginSearches();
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

/**
 * After the walks, finds `wanted` items below `limit` that cannot be placed beside the others, if there are so many.
 * They need not be those that inserting in order would reject, and so nothing is retracted.
 */
export function finishInAnyOrder(limit: i32, wanted: i32): i32 {
  if (homeless === 0 && started === limit) return 0;
  beginSearches();
  let rejections = 0;
  for (let index = 0; index < homeless + limit - started && rejections < wanted; index++) {
    const item = index < homeless ? get(HOMELESS, index) : started + 1 + index - homeless;
    if (!place(item, true)) set(rejected, rejections++, item - 1);
  }
  return rejections;
}
