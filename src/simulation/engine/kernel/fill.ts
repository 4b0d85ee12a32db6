// The fast filler. docs/appendix/engine.md explains why it is exact; the constants here change only its speed.

import { hintVacancies } from "./hints";
import { clearSeen, get, HOMELESS, hinted, rejected, seen, set, slotCount, swapSeen } from "./memory";
import { exchangeWithNewest, settle } from "./paths";
import { forgetSearch, isPaused, reached, search, setProbeLimit } from "./search";
import { SURVEYED, survey } from "./survey";
import { dropLabels, homeless, retract, started } from "./walks";

/**
 * Past the first failure, the walks place one to three more items for each that gets stuck. This many are taken back.
 */
const RETRACTED_PER_HOMELESS: i32 = 3;

/** In a table of up to about this many slots, plain searches do as well as a survey. */
const SMALL_TABLE: i32 = 2048;

/** After a survey, searches may visit 1/2^ALLOWANCE_SHIFT of the slots before the next. */
const ALLOWANCE_SHIFT: i32 = 2;

/** How many more slots searches may visit before a survey would have been cheaper. */
let allowance: i32 = 0;
/** The number of vacancies among the surveyed slots, or 0 if they are not counted. */
let vacancies: i32 = 0;

function beginSearches(): void {
  hintVacancies();
  setProbeLimit(f64.POSITIVE_INFINITY);
  vacancies = 0;
  allowance = max(slotCount >> 5, SMALL_TABLE);
}

/**
 * Like `settle`, for a vacancy among the surveyed slots. Once they have none, they are marked as seen, and searches
 * skip them.
 */
function settleInSurveyed(item: i32): bool {
  settle(item);
  if (--vacancies === 0) memory.copy(seen, SURVEYED, hinted - seen);
  return true;
}

/**
 * Searches the slots that were not surveyed. If those within reach are all full they join the surveyed ones, which thus
 * lead only to one another also with this item among them. So their count of vacancies stays right.
 */
function placeOutside(item: i32): bool {
  const own = swapSeen(SURVEYED);
  const isPlaced = search(item, slotCount >> ALLOWANCE_SHIFT) && settle(item);
  swapSeen(own);
  if (!isPlaced && isPaused) vacancies = 0;
  return isPlaced;
}

/**
 * False means that the slots within reach are full of items that fit nowhere else, which is Hall's proof of
 * failure. They are left marked as seen, since no later search can find a vacancy through them.
 */
function place(item: i32): bool {
  if (vacancies > 0 && placeOutside(item)) return true;
  if (search(item, allowance)) {
    allowance -= reached;
    return vacancies > 0 ? settleInSurveyed(item) : settle(item);
  }
  if (!isPaused) return false;
  vacancies = survey();
  if (vacancies === 0) return false;
  allowance = slotCount >> ALLOWANCE_SHIFT;
  clearSeen();
  return search(item) && settleInSurveyed(item);
}

/** Like `place`, but a failure leaves every slot within reach in the queue, which an exchange needs. */
function placeOrReach(item: i32): bool {
  if (place(item)) return true;
  clearSeen();
  search(item);
  return false;
}

/**
 * After the walks, finds the items below `limit` that an exact table, filled in order, would reject: at least the
 * first `wanted` if there are that many. Leaves them in `rejected`, in no order, and returns their count.
 */
export function finish(limit: i32, wanted: i32): i32 {
  dropLabels();
  if (homeless === 0 && started === limit) return 0;

  const retained = max(0, started - RETRACTED_PER_HOMELESS * homeless);
  retract(retained);
  beginSearches();
  let rejections = 0;
  for (let lane = 0; lane < homeless; lane++) {
    const item = get(HOMELESS, lane);
    if (item > retained || placeOrReach(item)) continue;
    set(rejected, rejections++, exchangeWithNewest(item) - 1);
    // The next homeless item may be older than some in these slots, and must be able to find them.
    forgetSearch();
  }
  for (let next = retained; next < limit && rejections < wanted; next++) {
    if (!place(next + 1)) set(rejected, rejections++, next);
  }
  return rejections;
}

/**
 * After the walks, finds `wanted` items below `limit` that cannot be placed beside the others, if there are that many.
 * They need not be those that inserting in order would reject, and so nothing is retracted.
 */
export function finishInAnyOrder(limit: i32, wanted: i32): i32 {
  dropLabels();
  if (homeless === 0 && started === limit) return 0;
  beginSearches();
  let rejections = 0;
  for (let index = 0; index < homeless + limit - started && rejections < wanted; index++) {
    const item = index < homeless ? get(HOMELESS, index) : started + 1 + index - homeless;
    if (!place(item)) set(rejected, rejections++, item - 1);
  }
  return rejections;
}
