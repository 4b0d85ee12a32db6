import { FILTER_DEFAULTS, type Flag, POWER_OF_TWO, settingFlags, TRIALS } from "../../request/flags.js";
import type { Question } from "../question.js";

/** The help and defaults of the settings that mean something else for a filter. */
const OWN_HELP: Record<string, Partial<Flag>> = {
  k: { default: "4, or 2 if paged" },
  t: { default: "n for overlap, 32 for choose-k" },
  n: { help: "how large: slots in the filter, such as 2^20", default: undefined },
  fingerprint: { help: "how wrong: bits in a slot, up to 64" },
  // A table with fingerprints allows only the defaults of these two.
  d: { isHidden: true },
  hashing: { isHidden: true },
  strategy: { help: "how items are inserted, as for size" },
};

export const FILTER: Question = {
  commands: [
    {
      name: "filter",
      summary: "how large is a cuckoo filter, and how often is it wrong?",
      flags: [
        { name: "items", takes: "list", help: "how many: keys that it must hold" },
        { name: "falsePositive", takes: "list", help: "how wrong: the rate to stay within, as 0.001, 0.1% or 2^-10" },
        { name: "memory", takes: "list", help: "how large: bytes for the slots, such as 1GB, 64MiB or 8Mbit" },
        {
          name: "failure",
          takes: "list",
          help: "the chance of overflow to stay within",
          default: FILTER_DEFAULTS.failure,
        },
        { name: "semiSorted", help: "sort each bucket of 4, which saves a bit per slot" },
        POWER_OF_TWO,
        {
          name: "expansion",
          takes: "list",
          help: "with --like redisbloom: each sub-filter is this many times the last; 0 adds none",
          default: "1",
        },
        ...settingFlags({ defaults: FILTER_DEFAULTS }).map((flag) => ({ ...flag, ...OWN_HELP[flag.name] })),
        { ...TRIALS, help: "trials or repeats behind each chance of overflow", default: "chosen for you" },
      ],
      hint: "Any two of how many, how wrong and how large give the third. All three describe\na filter that you have.",
      offers: ["jobs", "journal", "plot", "experiments"],
      examples: [
        "--items 1M --false-positive 0.1%",
        "--memory 64MiB --false-positive 1% --variant choose-k",
        "--like redisbloom --n 1024 --items 10k --k 2,4",
      ],
      direct: async () => (await import("./answer.js")).checkCall,
    },
  ],
  layouts: async () => (await import("./rows.js")).LAYOUTS,
  figure: async () => (await import("./figure.js")).FIGURE,
};
