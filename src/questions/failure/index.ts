import { ITEMS, LOAD, settingFlags, TRIALS } from "../../request/flags.js";
import type { Question } from "../question.js";

export const FAILURE: Question = {
  commands: [
    {
      name: "failure",
      summary: "how often do so many items fail to fit?",
      flags: [ITEMS, { ...LOAD, help: `in place of --items: ${LOAD.help}` }, ...settingFlags(), TRIALS],
      examples: [
        "--variant disjoint --k 1 --t 1 --n 128 --items 64 --stash 0..3 --trials 1e6",
        "--n 1024 --load 95% --trials 1e4",
      ],
      study: async () => (await import("./study.js")).STUDY,
    },
  ],
  layouts: async () => (await import("./rows.js")).LAYOUTS,
  figure: async () => (await import("./figure.js")).failurePanels,
};
