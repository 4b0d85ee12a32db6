import type { TiltedPage, TiltedState } from "./page.js";

/** Both lists are by the number of vacant slots. Entry 0, the full page, is not read: it has the rest of the chance. */
export interface Vacancies {
  chances: number[];
  /** The chance that there are that many vacancies, and that one more bucket could be served too. */
  served: number[];
}

/** Weights up to e to this power are used as they are. Larger ones are scaled down, so that none overflows. */
const LARGEST_PLAIN_LOG = 300;

/** The state of a stretch of slots, in slots and not as shares. Vacancies past `cap` are not counted. */
function tilted({ chances, served }: Vacancies, tilt: number, cap = Infinity): TiltedState {
  // At a low demand, rounding can leave the chance of a nearly full page just below 0.
  const logs = chances.map((chance, vacant) => Math.log(Math.max(0, chance)) + tilt * Math.min(vacant, cap));
  const shift = Math.max(0, Math.max(...logs.slice(1)) - LARGEST_PLAIN_LOG);
  const unit = Math.exp(-shift);
  // The total weight is 1 + excess. The excess is often far below rounding, so it is summed apart.
  const sums = { excess: 0, vacant: 0, served: 0 };
  for (let vacant = 1; vacant < chances.length; vacant++) {
    if (!(chances[vacant] > 0)) continue;
    const counted = Math.min(vacant, cap);
    const weight = Math.exp(logs[vacant] - shift);
    sums.excess += -weight * Math.expm1(-tilt * counted);
    sums.vacant += weight * counted;
    if (vacant <= cap) sums.served += weight * (served[vacant] / chances[vacant]);
  }
  const total = unit + sums.excess;
  return {
    logWeight: shift > 0 ? shift + Math.log(total) : Math.log1p(sums.excess),
    vacant: sums.vacant / total,
    served: sums.served / total,
  };
}

/** A page of t slots whose vacancies have a known distribution at each demand. */
export function pageWith(vacanciesAt: (demand: number) => Vacancies, t: number, cap: number): TiltedPage {
  return (demand, tilt = 0) => {
    const { logWeight, vacant, served } = tilted(vacanciesAt(demand), tilt, cap);
    return { logWeight: logWeight / t, vacant: vacant / t, served };
  };
}
