import { join } from "node:path";
import type { ReproductionRun } from "../reproduce/outcome.js";
import { VERDICT_COLUMNS, verdictTable } from "../reproduce/verdicts.js";
import { RunError } from "../support/errors.js";
import { abridge } from "../support/wording.js";
import type { ReproduceCall } from "./call.js";
import { prepareFolder } from "./output/checks.js";
import { type OutputOptions, preparePrinter } from "./output/prepare.js";
import { writeFile } from "./output/write.js";
import type { Notes } from "./stderr.js";

/** Checks the output flags at once, and returns a function that judges the claims and writes the output later. */
export function prepareReproductionOutput(
  call: ReproduceCall,
  { format, columns, out = [] }: OutputOptions,
  notes: Notes,
): (reproduction: ReproductionRun) => Promise<void> {
  const print = preparePrinter({ format, columns }, VERDICT_COLUMNS, notes);
  const names = call.experiments.flatMap(({ name, figure }) => [`${name}.csv`, `${figure}.svg`, `${figure}.png`]);
  for (const folder of out) prepareFolder("--out", folder, [...names, "claims.csv", "claims.md", "report.html"]);

  return async (reproduction) => {
    const outcome = await reproduction.conclude();
    await print(verdictTable(outcome.verdicts));
    for (const folder of out) {
      notes.onStatus({ what: `writing ${folder}` });
      const { outputFiles } = await import("../reproduce/folder.js");
      for await (const [name, contents] of outputFiles(outcome, notes.add))
        await writeFile(join(folder, name), contents);
      notes.add(`the report is ${join(folder, "report.html")}`);
    }
    const failed = outcome.verdicts.filter(({ verdict }) => verdict === "fail").map(({ claim }) => `"${claim}"`);
    if (!outcome.passed) throw new RunError(`${outcome.headline}: ${abridge(failed, failed.length, 3)}`);
    notes.add(outcome.headline);
  };
}
