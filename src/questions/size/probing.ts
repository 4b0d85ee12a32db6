// Sizing by the hazard, for inserts that give up, or by counting under churn. Each pilot reads the rate at one load, and the next load is
// interpolated between the nearest that were safe and unsafe.
import { FLOOR } from "../../rare/range.js";
import type { CountTally, Tally } from "../../run/tally.js";
import { rateInterval } from "../../stats/intervals.js";
import { limit } from "../../theory/limit.js";
import type { Loaded } from "../failure/bounds.js";
import type { HazardTally } from "../failure/giving-up.js";
import { goalOf, type Kind, MEASURES, methodCells, prepareRates } from "../failure/methods.js";
import type { FailureGoal } from "../failure/trial.js";
import type { Scale } from "./scale.js";
import type { Method } from "./search.js";

const PILOT_REPEATS = 5;
/** Of the confirming trials, where they are counted. */
const PILOT_SHARE = 1 / 3;
const PILOTS = { usual: 5, most: 14 };
/** A pilot is noisy, so it aims this factor within the target. */
const AIM = 1.6;
/** A pilot speaks for a load whose rate is within about this factor of its own. */
const NEAR = 3;
/** While the target is not yet bracketed, the position moves by at most this, which doubles the distance to the limit. */
const STRIDE = Math.LN2;
/** A bracket narrower than this is not divided further. */
const PRECISION = 0.02;
/** Where the rate at an end is not known, or is out of all proportion, no step is closer to an end than this share. */
const INSET = 0.1;

/** `position` is ln((limit − load) / load), along which ln(−ln rate) is nearly straight. It rises as tables get safer. */
export interface Probe {
  position: number;
  /** The upper end that the confirming repeats would give there. */
  high: number;
}

function heightOf(rate: number): number {
  return Math.log(Math.max(0.1, -Math.log(rate)));
}

/** Where the upper end is expected to be `target`, and whether that is settled. */
export function nextPosition(probes: Probe[], target: number): { position: number; isSettled: boolean } {
  const sorted = probes.toSorted((a, b) => a.position - b.position);
  const safe = sorted.find(({ high }) => high <= target);
  const unsafe = sorted.findLast(({ position, high }) => high > target && position < (safe?.position ?? Infinity));
  const isNear = [safe, unsafe].some((probe) => probe && Math.abs(Math.log(probe.high / target)) < Math.log(NEAR));
  if (!safe || !unsafe) {
    const { position, high } = (safe ?? unsafe) as Probe;
    const step = Math.max(-STRIDE, Math.min(STRIDE, heightOf(target) - heightOf(Math.max(FLOOR, high))));
    if (safe && isNear) return { position: position + step, isSettled: true };
    // A rate that is held up by witnesses falls far more slowly, so the steps grow until they have crossed.
    return { position: position + step * probes.length + (safe ? 0 : PRECISION), isSettled: false };
  }
  const width = safe.position - unsafe.position;
  if (width < PRECISION) return { position: safe.position, isSettled: true };
  const isKnown = unsafe.high < 1 && safe.high > FLOOR;
  const share = (heightOf(target) - heightOf(unsafe.high)) / (heightOf(safe.high) - heightOf(unsafe.high));
  const inset = isNear && isKnown ? 0 : INSET;
  const within = isKnown ? Math.max(inset, Math.min(1 - inset, share)) : 1 / 2;
  return { position: unsafe.position + within * width, isSettled: isNear && isKnown };
}

/** Where the first pilot goes: a limit on the kicks usually costs a few percent of the load. */
export function firstProbe(scale: Scale): number {
  return Math.min(scale.most, Math.max(scale.guess, scale.rankOfLoad(0.95 * limit(scale.request).value)));
}

/** What the confirming trials or repeats would give as their upper end, by a pilot's. */
type Foresight = (pilot: Tally<FailureGoal>) => number;

function bracketing(scale: Scale, kind: Kind, trials: number, pilotTrials: number, foresee: Foresight): Method {
  const threshold = limit(scale.request).value;
  const positionOf = ({ items, n }: Loaded): number => Math.log(Math.max(1e-6, (threshold * n) / items - 1));
  const rankAt = (position: number): number => scale.rankOfLoad(threshold / (1 + Math.exp(position)));
  const probes: Probe[] = [];
  const probed = new Set<number>();

  const pilot: Method["pilot"] = async (table, runner) => {
    const goal = goalOf(table, kind, pilotTrials);
    await prepareRates([goal], runner);
    const what = `${kind === "failure" ? "tables" : "repeats"} to search`;
    const [tally] = await runner.tallies<Tally<FailureGoal>>([goal], MEASURES[kind], what);
    probes.push({ position: positionOf(table), high: Math.min(1, foresee(tally)) });
    probed.add(scale.rankOfTable(table));
    const cells = methodCells(tally);
    const { target } = scale.request;
    return {
      async choose(aim: number): Promise<number | undefined> {
        const rank = rankAt(nextPosition(probes, aim / AIM).position);
        // The largest table is tried before the search gives up.
        return rank <= scale.most || !probed.has(scale.most) ? Math.min(rank, scale.most) : undefined;
      },
      speaksFor: (other) => probed.has(scale.rankOfTable(other)) || nextPosition(probes, target / AIM).isSettled,
      safe: Number(cells.failure_ci_high ?? 1) <= target ? { table, cells, notes: [] } : undefined,
    };
  };
  return { kind, trials, pilot, pilots: { ...PILOTS, share: pilotTrials / trials } };
}

export function probing(scale: Scale, repeats: number): Method {
  return bracketing(scale, "hazard", repeats, PILOT_REPEATS, (tally) => (tally as HazardTally).rateFor(repeats).high);
}

/** With churn, one trial says nothing of other loads, so counting must bracket too. No failure says only "safe". */
export function countingLives(scale: Scale, trials: number): Method {
  return bracketing(scale, "failure", trials, Math.ceil(trials * PILOT_SHARE), (tally) => {
    const { mean } = (tally as CountTally<FailureGoal>).moments;
    return mean > 0 ? rateInterval(Math.round(mean * trials), trials)[1] : FLOOR;
  });
}
