// Picks the best of several designs where judging one takes seconds, as with a filter's fingerprint widths or Redis's
// capacities. Only the design that looks best is worked on, until the one that looks best is one that is confirmed.

export interface Candidate<Result> {
  /** The lowest cost that the candidate could still have, or Infinity once it is ruled out. */
  leastCost(): number;
  /** This is set once the candidate is confirmed, and `leastCost` is then its true cost. */
  result?: Result;
  /** Does the next step of the work, after which more is known of the cost. */
  refine(): Promise<void>;
}

/** The candidates that are not ruled out, best first. On a tie a confirmed one wins, and then the earlier. */
export function ranked<Some extends Candidate<unknown>>(candidates: Some[]): Some[] {
  const costed = candidates.map((candidate) => ({ candidate, cost: candidate.leastCost() }));
  return costed
    .filter(({ cost }) => cost < Infinity)
    .sort((a, b) => a.cost - b.cost || Number(!a.candidate.result) - Number(!b.candidate.result))
    .map(({ candidate }) => candidate);
}

export async function bestCandidate<Result>(candidates: Candidate<Result>[]): Promise<Result | undefined> {
  for (;;) {
    const [leader] = ranked(candidates);
    if (!leader || leader.result) return leader?.result;
    await leader.refine();
  }
}
