import { COST_FLAGS } from "../../request/flags.js";
import type { Question } from "../question.js";

export const LOOKUP_COST: Question = {
  commands: [
    {
      name: "lookup-cost",
      summary: "what does it cost to find an item at this load?",
      flags: COST_FLAGS,
      examples: ["--k 2 --t 8 --load 0.92", "--variant disjoint --k 4 --strategy bfs,next-bucket --plot lookups.png"],
      study: async () => (await import("./study.js")).STUDY,
    },
  ],
  layouts: async () => (await import("./rows.js")).LAYOUTS,
  figure: async () => (await import("./figure.js")).FIGURE,
};
