import { SETTING_NAMES, settingOf } from "../../model/settings.js";
import { settingFlags, TRIALS } from "../../request/flags.js";
import type { Question } from "../question.js";
import { REDUCTIONS } from "./file/reductions.js";

export const CHECK: Question = {
  commands: [
    {
      name: "check",
      files: ["<file>", "a row for each item, with its bucket numbers or slots; - is stdin"],
      summary: "why does my own table say that it is full?",
      flags: [
        ...settingFlags({
          // There is no --churn, since a file says nothing of deletes.
          names: SETTING_NAMES.filter((name) => name !== "churn"),
          single: SETTING_NAMES.filter((name) => settingOf(name).keyed),
          defaults: {
            variant: "disjoint, or choose-k for slots",
            d: "as in the file",
            t: "k, or 8 for slots",
            n: "none, so give it",
          },
        }),
        { name: "reduce", takes: "name", help: `turn raw hashes into buckets: ${REDUCTIONS.join(", ")}` },
        { name: "trial", takes: "number", help: "which trial's choices a walk makes, from 0", default: "0" },
        { ...TRIALS, help: "ideal tables to fill for their mean load" },
      ],
      outputs: [
        { name: "witness", takes: "file", help: "also write the first set of items that cannot all be placed" },
      ],
      offers: ["jobs"],
      examples: [
        "buckets.csv --n 16384 --k 4",
        "buckets.csv --n 16384 --k 4 --strategy random-walk --max-kicks 100,500 --witness stuck.csv",
      ],
      direct: async () => (await import("./answer.js")).checkCall,
    },
  ],
};
