// Turns the flags of `filter` into a specification for each row.

import { TARGET_FLOOR_BITS } from "../../failure/sizing/search.js";
import { sizesFor } from "../../failure/sizing/sizes.js";
import { sizeRulesOf } from "../../libraries/builds.js";
import { bucketsFor } from "../../libraries/redis/growth.js";
import { MAX_CONFIGURATIONS } from "../../model/call-limits.js";
import { obstacle } from "../../model/geometry.js";
import { MOST_DRAWN_BITS, SETTINGS, type Setup } from "../../model/settings.js";
import { MAX_CALCULATED_SLOTS } from "../../model/shape.js";
import { isAligned, PAPER_VARIANTS, shortVariant, traitsOf, type VariantName } from "../../model/variants.js";
import { FILTER_DEFAULTS, type Flags } from "../../request/flags.js";
import { parseCalculatedGeometries, parseDesigns } from "../../request/grid.js";
import { joinList, parseIntegers, parseRates, parseTypedRates, splitList } from "../../request/lists.js";
import { parseBytes, refuse } from "../../request/numbers.js";
import type { LibraryName } from "../../request/presets.js";
import { LIBRARIES } from "../../request/presets.js";
import { parseGoals } from "../../request/setups.js";
import { parseVariants } from "../../request/values.js";
import { type Notify, UsageError } from "../../support/errors.js";
import { type FilterSpec, MOST_BITS, SORTED_BITS } from "./spec.js";

export type FilterFlags = Flags<"items" | "falsePositive" | "memory" | "failure" | "expansion"> & {
  semiSorted?: boolean;
  powerOfTwo?: boolean;
};

const MOST_EXPANSION = 32_768;
/** Any rate that a double can hold is accepted here, so that one out of reach gets a message of its own later. */
const ANY_RATE_BITS = 1074;

function checkGiven({ items, falsePositive, fingerprint, n, memory }: FilterFlags): void {
  if (n !== undefined && memory !== undefined)
    throw new UsageError("--n and --memory both say how large; give only one");
  const parts = [
    { words: "--items", isGiven: items !== undefined },
    { words: "--false-positive (or --fingerprint)", isGiven: (falsePositive ?? fingerprint) !== undefined },
    { words: "--memory (or --n)", isGiven: (n ?? memory) !== undefined },
  ];
  const missing = parts.filter(({ isGiven }) => !isGiven).map(({ words }) => words);
  if (missing.length < 2) return;
  const fix = missing.length === 2 ? `add ${missing.join(" or ")}` : "try --items 1M --false-positive 0.1%";
  throw new UsageError(`a filter needs two of how many, how wrong and how large; ${fix}`);
}

function checkSetup(setup: Setup, { semiSorted, powerOfTwo = false }: FilterFlags): void {
  const { variant, k, fingerprint = MOST_BITS } = setup;
  const cause = obstacle({ ...setup, fingerprint });
  if (cause) throw new UsageError(cause.message.replace("one of the two", "--hashing"));
  sizesFor({ ...setup, fingerprint }, powerOfTwo);
  if (!semiSorted) return;
  if (!isAligned(setup) || k !== 4) {
    throw new UsageError(
      `--semi-sorted encodes aligned buckets of 4, and this is ${variant} with k=${k}; use --variant disjoint --k 4, or drop it`,
    );
  }
  if (fingerprint < SORTED_BITS)
    throw new UsageError(
      `--semi-sorted sorts ${SORTED_BITS} bits of each slot; give at least --fingerprint ${SORTED_BITS}`,
    );
}

function parseFilterVariants(text: string): VariantName[] {
  const fix = `use ${PAPER_VARIANTS.join(", ")}, or size it as a table with size`;
  return parseVariants(text).map((typed) => {
    const variant = PAPER_VARIANTS.find((name) => name === typed);
    return variant ?? refuse("--variant", shortVariant(typed), `has no filter layout; ${fix}`);
  });
}

/** The usual k and t depend on the variant, so each variant and k makes a grid of its own. */
function parseSetups(flags: FilterFlags, notify: Notify): Setup[] {
  const widths =
    flags.fingerprint === undefined
      ? undefined
      : parseIntegers("--fingerprint", flags.fingerprint, 1, MOST_BITS, notify);
  return parseFilterVariants(flags.variant ?? FILTER_DEFAULTS.variant).flatMap((variant) =>
    parseIntegers(
      "--k",
      flags.k ?? traitsOf({ variant }).filter?.k ?? `${SETTINGS.k.default}`,
      ...SETTINGS.k.range,
      notify,
    ).flatMap((k) => {
      const own = { variant, k: `${k}`, t: flags.t ?? traitsOf({ variant }).filter?.t ?? `${k}` };
      const grid = {
        ...flags,
        ...own,
        fingerprint: widths && joinList(widths.map((bits) => `${Math.min(bits, MOST_DRAWN_BITS)}`)),
        strategy: flags.strategy ?? FILTER_DEFAULTS.strategy,
      };
      const goals = parseGoals(grid, notify, () => [{}], flags.n ? parseCalculatedGeometries : parseDesigns);
      // The grid cannot exceed MOST_DRAWN_BITS, so that width stood in for every longer one, which is put back here.
      return goals.flatMap(({ trials: _, ...setup }) =>
        setup.fingerprint === MOST_DRAWN_BITS && widths
          ? widths.filter((bits) => bits >= MOST_DRAWN_BITS).map((fingerprint) => ({ ...setup, fingerprint }))
          : setup,
      );
    }),
  );
}

/** Growth is modelled only if the table is RedisBloom's in every other way, and nothing is deleted. */
function grows(setup: Setup, { like, semiSorted, powerOfTwo }: FilterFlags): boolean {
  const { strategy, maxProbes, stash, churn } = setup;
  const isOwnTable =
    isAligned(setup) && strategy === LIBRARIES.redisbloom.settings.strategy && maxProbes === null && stash === 0;
  return like === "redisbloom" && isOwnTable && !churn && !semiSorted && powerOfTwo !== false;
}

function parseExpansions(flags: FilterFlags, setups: Setup[], notify: Notify): number[] {
  if (flags.expansion === undefined) return [1];
  if (!setups.some((setup) => grows(setup, flags)))
    throw new UsageError(
      "--expansion is for RedisBloom's sub-filters; use --like redisbloom with its own strategy, and no stash or churn",
    );
  const typed = parseIntegers("--expansion", flags.expansion, 0, MOST_EXPANSION, notify);
  const rounded = typed.map((expansion) => expansion && 2 ** Math.ceil(Math.log2(expansion)));
  if (typed.some((expansion) => !rounded.includes(expansion))) notify("Redis rounds an expansion up to a power of two");
  return [...new Set(rounded)];
}

export function parseSpecs(flags: FilterFlags, notify: Notify): FilterSpec[] {
  checkGiven(flags);
  const optional = (text: string | undefined, parse: (given: string) => number[]): (number | undefined)[] =>
    text === undefined ? [undefined] : parse(text);
  const targets = parseTypedRates("--failure", flags.failure ?? FILTER_DEFAULTS.failure, TARGET_FLOOR_BITS.estimated);
  const lists = {
    items: optional(flags.items, (text) => parseIntegers("--items", text, 1, MAX_CALCULATED_SLOTS, notify)),
    memory: optional(flags.memory, (text) => [
      ...new Set(splitList(text).map((each) => parseBytes("--memory", each, notify))),
    ]),
    falsePositive: optional(flags.falsePositive, (text) => parseRates("--false-positive", text, ANY_RATE_BITS)),
    target: [...targets.keys()],
  };
  const setups = parseSetups(flags, notify);
  for (const setup of setups) checkSetup(setup, flags);
  const expansions = parseExpansions(flags, setups, notify);
  let specs = setups.flatMap((setup) =>
    (grows(setup, flags) ? expansions : [undefined]).map((expansion) => ({
      // Redis rounds the capacity up to a power of two of buckets.
      setup:
        expansion !== undefined && setup.n < Infinity
          ? { ...setup, n: setup.k * bucketsFor(setup.n, setup.k), t: setup.k }
          : setup,
      isSemiSorted: Boolean(flags.semiSorted),
      rules: sizeRulesOf(flags, setup.k),
      library: flags.like as LibraryName | undefined,
      expansion,
      isTargetBinding: flags.failure !== undefined || !expansion,
    })),
  ) as FilterSpec[];
  for (const [name, values] of Object.entries(lists)) {
    if (specs.length * values.length > MAX_CONFIGURATIONS)
      throw new UsageError(`this asks for over ${MAX_CONFIGURATIONS} filters; give shorter lists`);
    specs = specs.flatMap((spec) => values.map((value) => ({ ...spec, [name]: value })));
  }
  return specs.map((spec) => ({ ...spec, typedTarget: `${targets.get(spec.target)}` }));
}
