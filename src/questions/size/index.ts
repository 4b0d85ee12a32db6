import { DEFAULT_TARGET, ITEMS, POWER_OF_TWO, settingFlags, TRIALS } from "../../request/flags.js";
import type { Question } from "../question.js";

export const SIZE: Question = {
  commands: [
    {
      name: "size",
      summary: "how many slots do my items need, if the table may fail so often?",
      flags: [
        { ...ITEMS, help: "find the fewest slots for this many items" },
        {
          name: "failure",
          takes: "list",
          help: "the rate to stay within, as 0.001, 0.1%, 1e-9 or 2^-40",
          default: DEFAULT_TARGET,
        },
        { name: "proved", help: "use the proved bound alone, and simulate nothing" },
        POWER_OF_TWO,
        { name: "entryBytes", takes: "size", help: "bytes in a slot, to show the table's memory" },
        {
          name: "pageBytes",
          takes: "size",
          help: "in place of --t, with --entry-bytes: bytes in a page or cache line",
        },
        { name: "costs", help: "also measure what an insert and a look-up cost at that load" },
        ...settingFlags().map((flag) =>
          flag.name === "n"
            ? { ...flag, help: "in place of --items: find the most items for this many slots", default: undefined }
            : flag,
        ),
        { ...TRIALS, help: "trials or repeats behind each rate, however long they take", default: "chosen for you" },
      ],
      offers: ["jobs", "journal", "plot", "experiments"],
      examples: [
        "--variant disjoint --d 3 --k 1 --t 1 --hashing distinct --items 16 --failure 2^-40",
        "--variant disjoint --k 4 --items 1M --stash 0,4 --failure 2^-40 --proved",
        "--variant disjoint --k 4 --n 1024 --strategy random-walk --failure 1%",
        "--items 50M --entry-bytes 16 --page-bytes 64 --variant all --k 2,4 --costs",
      ],
      direct: async () => (await import("./answer.js")).checkCall,
    },
  ],
  layouts: async () => (await import("./rows.js")).LAYOUTS,
  figure: async () => (await import("./figure.js")).FIGURE,
};
