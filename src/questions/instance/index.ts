import { settingFlags, TABLE_SETTINGS } from "../../request/flags.js";
import type { Question } from "../question.js";

export const INSTANCE: Question = {
  commands: [
    {
      name: "instance",
      summary: "the candidate slots of one trial, for checking with other tools",
      flags: [
        ...settingFlags({ names: TABLE_SETTINGS, single: TABLE_SETTINGS }),
        { name: "trial", takes: "number", help: "which trial, from 0", default: "0" },
        {
          name: "items",
          takes: "count",
          help: "rows to print; a trial with a stash of s reads up to n + s + 1",
          default: "n + 1",
        },
      ],
      examples: ["--n 64 --trial 3"],
      direct: async () => (await import("./answer.js")).checkCall,
    },
  ],
};
