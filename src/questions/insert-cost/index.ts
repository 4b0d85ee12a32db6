import { COST_FLAGS, DEFAULT_WINDOW } from "../../request/flags.js";
import type { Question } from "../question.js";

export const INSERT_COST: Question = {
  commands: [
    {
      name: "insert-cost",
      summary: "what does an insert cost at this load?",
      flags: COST_FLAGS.toSpliced(1, 0, {
        name: "window",
        takes: "load",
        help: "count the inserts this close to each load, or all up to it",
        default: `${DEFAULT_WINDOW}`,
      }),
      examples: [
        "--k 2 --t 8 --load 0.92",
        "--t 3..16 --load 92% --plot cost.png",
        "--strategy random-walk --load 0.80..0.90:0.05",
      ],
      study: async () => (await import("./study.js")).STUDY,
    },
  ],
  layouts: async () => (await import("./rows.js")).LAYOUTS,
  figure: async () => (await import("./figure.js")).FIGURE,
};
