import type { Question } from "../question.js";

export const FIT: Question = {
  commands: [
    {
      name: "fit",
      files: ["<file...>", "results of sweep, threshold or theory; - is stdin"],
      summary: "which curve a·(1 − (t/b)^−c) fits these results?",
      flags: [{ name: "curve", help: "print points on the curves in place of their coefficients" }],
      examples: ["sweep.csv", "sweep.csv --curve --out curve.csv"],
      direct: async () => (await import("./answer.js")).checkCall,
    },
  ],
  layouts: async () => (await import("./answer.js")).LAYOUTS,
  figure: async () => (await import("./figure.js")).FIGURE,
};
