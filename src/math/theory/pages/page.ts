/** A page after a maximum matching of its buckets to its slots, in expectation. */
export interface PageState {
  /** The share of slots left empty: 1 − ρ(λ)/t. */
  vacant: number;
  /** The chance that one more bucket could be served too: ρ′(λ). */
  served: number;
}

/** The state of a page that gets a Poisson number of random buckets, `demand` = λ/t for each slot on average. */
export type Page = (demand: number) => PageState;

/**
 * A page's state under a tilt y, which weighs a page with V vacant slots by exp(y·V). `vacant` and `served` are then
 * weighted means, and at y = 0 the plain ones.
 */
export interface TiltedState extends PageState {
  /** ln E exp(y·V), for each slot. */
  logWeight: number;
}

export type TiltedPage = (demand: number, tilt?: number) => TiltedState;
