import { ALL_PAGES, fillFlags, TRIALS } from "../../request/flags.js";
import type { Question } from "../question.js";

export const LOAD_AT_FAILURE: Question = {
  commands: [
    {
      name: "threshold",
      summary: "how full does this table get?",
      flags: [...fillFlags(), TRIALS],
      examples: [
        "--k 2 --t 8",
        "--variant disjoint --k 4 --t 4 --n 1e5 --strategy random-walk --stash 0,4",
        "--t n --per-trial",
      ],
      study: async () => (await import("./study.js")).THRESHOLD,
    },
    {
      name: "sweep",
      summary: "how do the variants compare over page sizes?",
      flags: [...fillFlags(ALL_PAGES), TRIALS],
      outputs: [{ name: "fitOut", takes: "file", help: "also write the coefficients of the fitted curves" }],
      examples: ["--k 2 --t 16", "--k 2,3 --out sweep.csv --plot sweep.svg", "--t 2..16 --journal sweep.journal"],
      study: async () => (await import("./study.js")).SWEEP,
    },
  ],
  layouts: async () => (await import("./rows.js")).LAYOUTS,
  figure: async () => (await import("../load-figure.js")).loadFigure((await import("./rows.js")).SWEEP_COLUMNS),
};
