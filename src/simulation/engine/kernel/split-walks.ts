// Estimates the chance that a walk outlasts each number of kicks, by pruning and enrichment (Grassberger, 1997). A walk
// has a weight. If that is heavy beside the weight of the walks that got as far before it, it goes on as several copies,
// which share the weight. If it is light, it is dropped or doubled at the toss of a coin. Neither changes the expected
// weight, so there is no bias, and the effort moves to a trap as soon as one walk finds it.
//
// The copies are followed depth first, and every kick is undone, so the table stays as it was. Each copy has its own
// stream of choices, so the weights up to some number of kicks are the same under every higher limit. An item's first
// stream follows from its number, so a table with a few more items gives much the same weights.
import { choicePoint, chooseFrom, mix, nextWord } from "./choices";
import { rejected } from "./memory";
import { beginUndoableKicks, kickFindsVacancy, logEnd, mustKick, returnTo, undoTo, walkState } from "./undoable-kicks";

/** A walk is split if its weight is over HEAVY times the usual one, and is pruned if it is under LIGHT times that. */
const HEAVY: f64 = 1.5;
const LIGHT: f64 = 0.3;
/** The first walks to get far would be owed very many copies. They get only enough for about this many to go further. */
const MOST_SURVIVORS: f64 = 2;

let maxKicks: i32 = 0;
/** The share of the new items that has been tried. The weights so far are about this share of what they will be. */
let progress: f64 = 0;
/** Fewer walks are followed where the final weight would be below this. */
let leastWeight: f64 = 0;

/**
 * `rejected` has two f64 for each number of kicks from 0 to the limit: how many walks should go on from there, and the
 * weight of those that got there. The log of the kicks follows.
 */
function entryOf(kicks: i32): usize {
  return rejected + ((<usize>kicks) << 4);
}

/**
 * Follows a walk that has outlasted `first` kicks. `earlier` is the weight so far of the walks that outlasted one fewer.
 * The last copy goes on in the loop, which is quicker than a call. The caller undoes its kicks.
 */
function follow(first: i32, firstWeight: f64, earlier: f64): void {
  for (let kicks = first, weight = firstWeight; ; kicks++) {
    const entry = entryOf(kicks);
    const total = load<f64>(entry, 8) + weight;
    store<f64>(entry, total, 8);
    if (kicks === maxKicks) return;
    // The usual weight is `shared` over the number of walks that should have gone on by now.
    const shared = max(total, leastWeight * progress);
    const own = weight * progress * load<f64>(entry);
    let copies = 1;
    if (own > HEAVY * shared) {
      copies = <i32>(min(own / shared, MOST_SURVIVORS * max(1, earlier / total)) + 0.5);
      weight /= copies;
    } else if (own < LIGHT * shared) {
      if (nextWord() < 0) return;
      weight *= 2;
    }
    for (const mark = logEnd, state = walkState(); copies > 1; copies--) {
      const later = nextWord();
      if (!inline.always(kickFindsVacancy())) follow(kicks + 1, weight, total);
      inline.always(returnTo(mark, state));
      chooseFrom(later);
    }
    if (inline.always(kickFindsVacancy())) return;
    earlier = total;
  }
}

/** This must be called again whenever the table has changed. */
export function beginSplitting(rule: i32, kickLimit: i32): void {
  maxKicks = kickLimit;
  beginUndoableKicks(rule, entryOf(maxKicks + 1));
}

/** Counts the new items that need a kick, among `items` from `first` on. */
export function countKicking(first: i32, items: i32): i32 {
  let count = 0;
  for (let tried = 1; tried <= items; tried++) count += i32(mustKick(first + tried));
  return count;
}

/** Tries `items` new items from `first` on, and adds up the weight that outlasts each number of kicks. */
export function splitWalks(first: i32, items: i32, leastChance: f64): void {
  leastWeight = leastChance * items;
  const mark = logEnd;
  const point = choicePoint();
  for (let tried = 1; tried <= items; tried++) {
    if (!mustKick(first + tried)) continue;
    progress = <f64>tried / items;
    chooseFrom(mix(first + tried, 0));
    follow(0, 1, tried);
    undoTo(mark);
  }
  chooseFrom(point);
}
