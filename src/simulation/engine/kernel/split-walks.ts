// Estimates the chance that a walk outlasts its kick limit, by splitting it. A walk that reaches a level goes on as
// several copies, each with a share of its weight. They are followed depth first, and every kick is undone, so the
// table stays as it was.
import { nextWord } from "./choices";
import { rejected } from "./memory";
import {
  beginUndoableKicks,
  homeless,
  kickFindsVacancy,
  logEnd,
  mustKick,
  place,
  returnTo,
  undoTo,
} from "./undoable-kicks";

// `rejected` holds the copies of each level, then the weights of each level, all as f64, and then the log of the kicks.
let levels: i32 = 0;
let maxKicks: i32 = 0;
let lastLevel: i32 = 0;
/** The kicks that the present walk's copies may still make before they are split no more. */
let budget: i32 = 0;

/** The mean number of copies that go on from a level, each of which makes `kicks` kicks. */
function copiesAt(level: i32, kicks: i32): f64 {
  if (budget <= 0) return 1;
  // A pilot that met a trap can plan millions of copies. A cap adds no bias, as the weight is divided by the capped number.
  const affordable = max(1, kicks > 1 ? budget / kicks : budget);
  return min(load<f64>(rejected + ((<usize>level) << 3)), <f64>affordable);
}

function addWeight(level: i32, weight: f64): void {
  const at = rejected + ((<usize>(levels + 1 + level)) << 3);
  store<f64>(at, load<f64>(at) + weight);
}

function kicksAt(level: i32): i32 {
  return <i32>((<i64>maxKicks * level) / levels);
}

/** Goes on with the walk, and returns whether an item is still homeless after that many kicks. */
function outlasts(kicks: i32): bool {
  let left = kicks;
  do {
    budget--;
    if (inline.always(kickFindsVacancy())) return false;
  } while (--left > 0);
  return true;
}

/**
 * Follows a walk that has outlasted the kicks up to level `first`. Most levels have one copy, so the last copy goes on
 * in the loop, which is quicker than a call. The caller undoes its kicks.
 */
function follow(first: i32, firstWeight: f64): void {
  for (let level = first, weight = firstWeight; ; level++) {
    addWeight(level, weight);
    if (level === lastLevel) return;
    const kicks = levels === maxKicks ? 1 : kicksAt(level + 1) - kicksAt(level);
    const mean = inline.always(copiesAt(level, kicks));
    let copies = <i32>(mean + <f64>(<u32>nextWord()) / 4294967296.0);
    weight /= mean;
    for (const mark = logEnd, homelessThen = homeless, placeThen = place; copies > 1; copies--) {
      if (inline.always(outlasts(kicks))) follow(level + 1, weight);
      inline.always(returnTo(mark, homelessThen, placeThen));
    }
    if (copies === 0 || !inline.always(outlasts(kicks))) return;
  }
}

/** This must be called again whenever the table has changed. */
export function beginSplitting(rule: i32, kickLimit: i32, levelCount: i32): void {
  maxKicks = kickLimit;
  levels = levelCount;
  beginUndoableKicks(rule, rejected + ((<usize>(levels + 1)) << 4));
}

/** Tries `items` new items from `first` on, down to level `last`, and adds up the weight that reaches each level. */
export function splitWalks(first: i32, items: i32, last: i32, kicksPerItem: i32): void {
  lastLevel = last;
  const mark = logEnd;
  for (let item = first + 1; item <= first + items; item++) {
    if (!mustKick(item)) continue;
    budget = kicksPerItem;
    follow(0, 1);
    undoTo(mark);
  }
}
