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
        { name: "buckets", takes: "list", help: "the columns that hold buckets, by name or by number from 1" },
        { name: "key", takes: "column", help: "the column that names the item" },
        { name: "hex", help: "numbers are hexadecimal without 0x" },
        { name: "match", takes: "regex", help: "each match is an item, and its unnamed groups are the buckets" },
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
        "dump.csv --n 16384 --k 4 --buckets idx1,idx2",
        String.raw`test.log --n 16384 --k 4 --match '(?<key>\w+) -> (\d+), (\d+)'`,
        "buckets.csv --n 16384 --k 4 --strategy random-walk --max-kicks 100,500 --witness stuck.csv",
      ],
      direct: async () => (await import("./answer.js")).checkCall,
    },
  ],
};
