import { METHOD_NAMES, METHOD_WORDS } from "../../failure/methods/names.js";
import { ITEMS, LOAD, settingFlags, TRIALS } from "../../request/flags.js";
import type { Question } from "../question.js";

export const FAILURE: Question = {
  commands: [
    {
      name: "failure",
      summary: "how often do this many items fail to fit?",
      flags: [
        ITEMS,
        { ...LOAD, help: `${LOAD.help}; with --items, it gives the slots` },
        {
          name: "method",
          takes: "list",
          help: `how the rate is found: ${METHOD_NAMES.map((name) => `${name} (${METHOD_WORDS[name]})`).join(", ")}; either word will do`,
          default: METHOD_NAMES[0],
        },
        ...settingFlags(),
        { ...TRIALS, help: `${TRIALS.help}, or repeats of rare and formula; tail chooses its own` },
      ],
      examples: [
        "--variant disjoint --k 1 --t 1 --n 128 --items 64 --stash 0..3 --trials 1e6",
        "--n 1024 --load 95% --trials 1e4",
        "--like cryptotools --items 5000 --load 0.7874 --method estimated",
        "--variant disjoint --d 3 --k 1 --t 1 --hashing distinct --n 37 --items 8 --method rare",
        "--variant disjoint --k 4 --n 1e10 --load 0.98035 --method formula",
      ],
      study: async () => (await import("./study.js")).STUDY,
    },
  ],
  layouts: async () => (await import("./rows.js")).LAYOUTS,
  figure: async () => (await import("./figure.js")).FIGURE,
};
