// The best filter for a wish. Each number of bits is a candidate, and a search of its sizes takes seconds. So the
// candidates are ranked by the best that they could give, and only the first is searched, until it has been.
import { fewestProbedBits } from "../../hazard/scope.js";
import { shapeOf } from "../../model/geometry.js";
import type { Setup } from "../../model/settings.js";
import type { Runner } from "../../run/runner.js";
import { falsePositiveRate } from "../../theory/false-positives.js";
import { fingerprintWitnesses } from "../../theory/fingerprint-witnesses.js";
import { limit } from "../../theory/limit.js";
import type { Loaded } from "../failure/bounds.js";
import { FORMULA_MARGIN } from "../failure/formula.js";
import type { Route } from "../size/routes.js";
import { Scale } from "../size/scale.js";
import type { Found } from "../size/search.js";
import { overflowRoute } from "./overflow.js";
import { bitsAllowed, checkRate, checkRoom } from "./reach.js";
import { bytesOf, hasSize, type Wish, withBits } from "./wish.js";

/**
 * The share of the target that a fingerprint's calculated witnesses may take. An estimate adds them with their margin,
 * and needs some room for the hazard. A count can show that they were overstated.
 */
const WITNESS_SHARE = { rare: 0.55 / FORMULA_MARGIN, trials: 2 };
/** Witnesses below this share of the target do not hold the load down, so more bits would not raise it. */
const MINOR_WITNESSES = 0.3;

interface Candidate {
  /** Starts at the fullest table that is not yet ruled out. */
  scale: Scale;
  /** Where the items and the size are both given, the slots that there are. */
  mostSlots: number;
  /** Once the witnesses have been allowed for. */
  route?: Route;
  found?: Found;
}

/** The part of a scale from its first table that passes the test, or undefined if none does. */
function from(scale: Scale, passes: (table: Loaded) => boolean): Scale | undefined {
  const leastRank = scale.firstSafe(passes);
  return leastRank === undefined ? undefined : new Scale({ ...scale.request, leastRank });
}

function candidateFor(wish: Wish, sized: Setup): Candidate[] {
  const { items, target, isPowerOfTwo, falsePositive = 1 } = wish;
  const isFixed = items !== undefined && hasSize(wish);
  const open = isFixed && { n: Infinity, t: sized.t === sized.n ? Infinity : sized.t };
  const whole = new Scale({ ...sized, ...open, items, target, isPowerOfTwo });
  const scale = from(whole, (table) => (isFixed ? table.n >= sized.n : falsePositiveRate(table) <= falsePositive));
  return scale ? [{ scale, mostSlots: isFixed ? sized.n : Infinity }] : [];
}

export class Design {
  private candidates: Candidate[];
  /** No number of bits is expected to allow a higher load. */
  private mostLoad: number;

  /** Refuses a wish that cannot be met or searched. `trials` is the user's own number, if there is one. */
  constructor(
    private readonly wish: Wish,
    private readonly trials: number | undefined,
  ) {
    const allowed = bitsAllowed(wish, fewestProbedBits(wish.setup));
    checkRate(wish);
    if (hasSize(wish)) checkRoom(wish, allowed[0]);
    const sized = allowed.flatMap((bits) => withBits(wish, bits) ?? []);
    this.candidates = sized.flatMap((setup) => candidateFor(wish, setup));
    this.mostLoad = limit(shapeOf(wish.setup)).value;
    this.next();
  }

  /** Roughly, for the time left. */
  get work(): number {
    return this.next()?.route?.work ?? 0;
  }

  /** Undefined if no filter meets the wish. `onSafe` hears of those that do, on the way. */
  async find(runner: Runner, onSafe: (found: Found) => void): Promise<Found | undefined> {
    for (let best = this.next(); best; best = this.next()) {
      if (best.found) return best.found;
      const { route, scale, mostSlots } = best as Required<Candidate>;
      const hear = (found: Found): void => void (found.table.n <= mostSlots && onSafe(found));
      best.found = await route.find({ scale: route.scale, runner, onSafe: hear });
      if (!best.found) break;
      const { table } = best.found;
      hear(best.found);
      const isHeldByInserts = fingerprintWitnesses(table) < MINOR_WITNESSES * this.wish.target;
      if (scale.rankOfTable(table) > scale.least && isHeldByInserts) this.mostLoad = table.items / table.n;
    }
    return this.ranked().find(({ found }) => found)?.found;
  }

  /** The fewest bytes, the most items or the most bits come first. */
  costOf(table: Loaded): number {
    if (this.wish.items === undefined) return -table.items;
    return hasSize(this.wish) ? -Number(table.fingerprint) : bytesOf(table, this.wish);
  }

  private bestOf({ scale, found }: Candidate): Loaded {
    return found?.table ?? scale.at(Math.min(scale.most, scale.rankOfLoad(this.mostLoad)));
  }

  /** Of two that are as good, one that has been searched comes first, and else the one with fewer bits. */
  private ranked(): Candidate[] {
    return this.candidates
      .filter((candidate) => this.bestOf(candidate).n <= candidate.mostSlots)
      .sort((a, b) => this.costOf(this.bestOf(a)) - this.costOf(this.bestOf(b)) || Number(!a.found) - Number(!b.found));
  }

  /** The first candidate, ready to be searched. */
  private next(): Candidate | undefined {
    const [best] = this.ranked();
    if (!best || best.route) return best;
    const within = (share: number): Scale | undefined =>
      from(best.scale, (table) => fingerprintWitnesses(table) <= share * this.wish.target);
    // Too few bits are ruled out before their route is chosen, which could refuse them.
    const loose = within(WITNESS_SHARE.trials);
    const isNarrowed = loose?.least !== best.scale.least;
    const isEstimated = !isNarrowed && overflowRoute(best.scale.request, this.trials).method === "rare";
    const scale = isEstimated ? within(WITNESS_SHARE.rare) : loose;
    if (!scale) this.candidates = this.candidates.filter((other) => other !== best);
    else Object.assign(best, { scale, route: isNarrowed ? undefined : overflowRoute(scale.request, this.trials) });
    return this.next();
  }
}
