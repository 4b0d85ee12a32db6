import { ALL_PAGES, settingFlags } from "../../request/flags.js";
import type { Question } from "../question.js";

export const THEORY: Question = {
  commands: [
    {
      name: "theory",
      summary: "lower bounds and the n → ∞ limit, with no simulation",
      flags: settingFlags({ names: ["variant", "d", "k", "t"], defaults: ALL_PAGES }),
      offers: ["jobs", "plot"],
      examples: ["--k 2,3", "--variant choose-k --d 3 --k 2 --t 8,n"],
      direct: async () => (await import("./answer.js")).checkCall,
    },
  ],
  layouts: async () => (await import("./rows.js")).LAYOUTS,
  figure: async () => (await import("../load-figure.js")).loadFigure((await import("./rows.js")).COLUMNS),
};
