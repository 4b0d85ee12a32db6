// The rate at which a walk gives up in a trap: a few slots that are full of items with nowhere else to go, but for some
// outsiders that the walk keeps missing. Traps are far too rare to be counted. So the number of each make-up in a table
// is calculated, and its chance of failing is measured by planting it and running the real strategy.

import { stashedLifeWeight } from "../../math/theory/life.js";
import { logBinomial } from "../../math/theory/logs.js";
import type { LoadedGeometry } from "../../model/geometry.js";
import { configurationKey } from "../../model/keys.js";
import type { StrategyFunction } from "../../model/scheme.js";
import { isBlind, type Strategy, strategyTraits } from "../../model/strategies.js";
import { sum } from "../../support/collections.js";
import { Random } from "../witnesses/random.js";
import { DEEPEST } from "../witnesses/range.js";
import { type TrapEffort, type TrapMakeUp, trapChance } from "./chance.js";
import { type Site, type SiteKind, siteKinds } from "./sites.js";

export type WalkedTable = LoadedGeometry & { strategy: Strategy; maxKicks: number };

/** One confined item makes no trap, and is met often enough for a count to see what it does. */
const FEWEST_CONFINED = 2;
/** Make-ups are measured with up to this many more outsiders than it takes to fill the site. The last stands for all with more. */
const SPARE_OUTSIDERS = 2;
/** A make-up that could add no more than this share to the rate is not measured. */
const MINOR_SHARE = 1e-3;
/** The make-ups with the largest rough rates are measured closely, until the others hold no more than this share of the rate. */
const ROUGH_SHARE = 0.1;

/** The chances that this thread has measured. A search for a size asks for the same ones in table after table. */
const measured = new Map<string, number>();

/** A make-up, with the number of its traps that the table is expected to have. */
interface ExpectedTraps extends TrapMakeUp {
  count: number;
}

function rateOf(table: WalkedTable, traps: ExpectedTraps, effort: TrapEffort): number {
  const { variant, d, k, hashing, strategy, maxKicks, stash } = table;
  const makeUp = [traps.confined, traps.outsiders, effort, traps.kind.name].join();
  const name = JSON.stringify([makeUp, variant, d, k, hashing, strategy, maxKicks, stash]);
  if (!measured.has(name)) {
    // The draws depend on nothing that the name leaves out, so no result depends on what this thread was asked before.
    const random = new Random(configurationKey(makeUp, { variant, d, k, t: 0, n: 0 }), 0);
    const rules = { strategy: strategyTraits(strategy).rule as StrategyFunction, d, k, maxKicks, stash };
    measured.set(name, trapChance(traps, rules, effort, random));
  }
  return traps.count * Number(measured.get(name));
}

function binomialChance(tries: number, hits: number, chance: number): number {
  if (hits > tries) return 0;
  return Math.exp(logBinomial(tries, hits) + hits * Math.log(chance)) * Math.max(0, 1 - chance) ** (tries - hits);
}

/** The make-ups with `confined` items in sites like `site`. */
function makeUpsOf(table: WalkedTable, kind: SiteKind, site: Site, confined: number): ExpectedTraps[] {
  const { d, n, items, stash, strategy } = table;
  const sites = Math.exp(site.logSets) * binomialChance(items, confined, Math.exp(site.logChance));
  // An item that looks for a vacancy enters the site only by its first bucket, and a blind one by any.
  const entering = Math.min(1, (site.pages.length / n) * (isBlind(strategy) ? d : 1));
  const others = items - confined;
  const filling = site.pages.length + 1 + stash - confined;
  const most = filling + SPARE_OUTSIDERS;
  const makeUps: ExpectedTraps[] = [];
  // A blind walk can give up in a site that is not full.
  for (let outsiders = isBlind(strategy) ? 0 : filling; outsiders <= most; outsiders++) {
    const orMore = Math.min(1, Math.exp(logBinomial(others, outsiders)) * entering ** outsiders);
    const ofOutsiders = outsiders < most ? binomialChance(others, outsiders, entering) : orMore;
    const count = sites * ofOutsiders * stashedLifeWeight(table, confined + outsiders);
    makeUps.push({ kind, confined, outsiders, count });
  }
  return makeUps;
}

/** The make-ups that could matter, each with a rough rate. */
function roughRates(table: WalkedTable): { traps: ExpectedTraps; rate: number }[] {
  const found: { traps: ExpectedTraps; rate: number }[] = [];
  for (const kind of siteKinds(table)) {
    const site = kind.draw(new Random(new Int32Array(4), 0));
    let previous = 0;
    for (let confined = site.pages.length + table.stash; confined >= FEWEST_CONFINED + table.stash; confined--) {
      const minor = Math.max(DEEPEST, MINOR_SHARE * sum(found.map(({ rate }) => rate)));
      const common = makeUpsOf(table, kind, site, confined).filter(({ count }) => count > minor);
      const own = common.map((traps) => ({ traps, rate: rateOf(table, traps, "rough") }));
      found.push(...own);
      // With fewer confined items a trap is more common, and easier to leave. So their rates rise to one peak, and then fall.
      const rate = sum(own.map((each) => each.rate));
      if (rate < Math.min(minor, previous)) break;
      previous = rate;
    }
  }
  return found;
}

/** Estimates the expected number of traps that overflow the stash. It leaves out witnesses, where any insert would fail. */
export function trapRate(table: WalkedTable): number {
  const rough = roughRates(table).sort((a, b) => b.rate - a.rate);
  let [close, rest] = [0, sum(rough.map(({ rate }) => rate))];
  for (const [index, { traps }] of rough.entries()) {
    if (rest <= Math.max(DEEPEST, ROUGH_SHARE * close)) break;
    close += rateOf(table, traps, "close");
    rest = sum(rough.slice(index + 1).map(({ rate }) => rate));
  }
  return close + rest;
}
