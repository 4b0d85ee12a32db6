/**
 * The growth rate, per slot of the table, of the expected number of bad sets that hold a share x of the slots, at
 * load β > x: the paper's ln c5, or its ln c9 at the worst page profile. Bad sets die out where it is negative.
 */
export type Exponent = (x: number, load: number) => number;

/** How a random bucket meets a set of slots. Both chances are small near full load, so neither is kept as 1 − p. */
export interface Reach {
  /** The chance that the bucket does not lie within the set. */
  outside: number;
  /** The chance that the bucket neither lies within the set nor counts as having exactly one slot outside. */
  farOutside: number;
}

/** The paper's 1 − p1 − p_hit, summed from positive terms because the difference cancels near full load. */
export function missChance(d: number, { outside, farOutside }: Reach): number {
  return twoOrMore(d, outside) + d * farOutside * (1 - outside) ** (d - 1);
}

/** The rate of the chance that a given set is bad: it confines as many items as it has slots, and the rest miss it. */
export function badSetRate(d: number, x: number, load: number, reach: Reach): number {
  const spare = load - x;
  const itemChoices = x * Math.log1p(spare / x) + spare * Math.log(load / spare);
  return itemChoices + x * d * Math.log1p(-reach.outside) + spare * Math.log(missChance(d, reach));
}

/** ln c5: with no pages, all d·k slots of an item are independent. */
export function unpagedExponent(d: number, k: number): Exponent {
  return (x: number, load: number): number => {
    const entropy = -x * Math.log(x) - (1 - x) * Math.log1p(-x);
    return entropy + badSetRate(d * k, x, load, { outside: 1 - x, farOutside: 0 });
  };
}

/** The chance that at least two of `count` independent events happen, summed by when the second does. */
function twoOrMore(count: number, chance: number): number {
  let sum = 0;
  for (let failures = count - 2; failures >= 0; failures--) sum = sum * (1 - chance) + failures + 1;
  return sum * chance * chance;
}
