// Says which theory and methods hold for a table. Counting always does. A setting that is not listed here rules out all
// the rest unless it is at its default, so a new one can never be given a limit or a "proved" bound by oversight.

import { flagOf, isSet, SETTING_NAMES, type SettingName, type Setup, type ValueOf } from "../../model/settings.js";
import { fillsInBulk } from "../../model/strategies.js";
import { type PageModel, traitsOf } from "../../model/variants.js";

/** `estimate` is planting with the splitting or the formula, and `proof` the bound on the failure rate. */
export type Theory = "limit" | "lowerBound" | "estimate" | "proof";

/** Why a theory does not hold. For `estimate`, the words follow "does not cover"; for `proof`, they follow "since". */
type Objections = Partial<Record<Theory, string>>;

function toAll(what: string, proof = `the proof does not cover ${what}`): Objections {
  return { limit: what, lowerBound: what, estimate: what, proof };
}

const NONE: Objections = {};
const GIVING_UP = toAll("a kick or probe limit, which every walk has", "the proof is for inserts that never give up");
/** Single inserts leave an item in the stash after a delete has made room for it. */
const LINGERING = toAll(
  "--churn with a stash unless --strategy is exact",
  "with churn and a stash, the proof is for --strategy exact",
);
const PAGED = { proof: "the proof is for --variant disjoint" };
const OWN_BUCKETS = { lowerBound: "your own buckets", estimate: "your own buckets", ...PAGED };
const BY_PAGE: Record<PageModel, Objections> = { subsets: PAGED, runs: PAGED, aligned: NONE };
/** The paper's bounds assume independent buckets. The limit is the same for all three. */
const BY_HASHING: Record<ValueOf<"hashing">, Objections> = {
  independent: NONE,
  distinct: { lowerBound: "distinct hashing" },
  split: { lowerBound: "split hashing", proof: "the proof is for independent and distinct hashing" },
};

/** These settings never rule out a theory. The strategy matters only through its limits. */
const COVERED: SettingName[] = ["d", "k", "t", "n", "seed", "strategy", "stash"];

/** The first objection is the one that is reported. */
function objectionsTo(setup: Setup): Objections[] {
  const { maxKicks, maxProbes, fingerprint, variant, hashing = "independent" } = setup;
  const { theory, own } = traitsOf(setup);
  const known: Partial<Record<SettingName, Objections>> = {
    maxKicks: maxKicks === null ? NONE : GIVING_UP,
    maxProbes: maxProbes === null ? NONE : GIVING_UP,
    fingerprint: fingerprint
      ? toAll("a fingerprint", "the proof needs random buckets, which a fingerprint does not give")
      : NONE,
    churn: setup.churn && setup.stash > 0 && !fillsInBulk(setup.strategy) ? LINGERING : NONE,
    variant: theory ? BY_PAGE[theory] : own ? OWN_BUCKETS : toAll(`--variant ${variant}`),
    hashing: BY_HASHING[hashing],
  };
  const unknown = SETTING_NAMES.filter(
    (name) => !(name in known) && !COVERED.includes(name) && isSet(name, setup[name]),
  );
  return [...Object.values(known), ...unknown.map((name) => toAll(flagOf(name)))];
}

/** Says why a theory does not hold for a table, or returns undefined if it does. */
export function whyNot(theory: Theory, setup: Setup): string | undefined {
  return objectionsTo(setup).find((objections) => theory in objections)?.[theory];
}

export function holds(theory: Theory, setup: Setup): boolean {
  return whyNot(theory, setup) === undefined;
}
