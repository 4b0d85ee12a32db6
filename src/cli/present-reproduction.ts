import { join } from "node:path";
import { concludeReproduction, type DirectAnswers } from "../reproduce/outcome.js";
import { VERDICT_COLUMNS, verdictTable } from "../reproduce/verdicts.js";
import type { Ledger } from "../simulation/run/ledger.js";
import { RunError } from "../support/errors.js";
import { abridge } from "../support/wording.js";
import type { ReproduceCall } from "./call.js";
import { prepareFolder } from "./output/checks.js";
import { type OutputOptions, preparePrinter } from "./output/prepare.js";
import { writeFile } from "./output/write.js";
import type { Notes } from "./stderr.js";

/** Checks the output flags now, and returns what judges and writes later. A run and a merge both end here. */
export function prepareReproductionOutput(
  call: ReproduceCall,
  { format, columns, out = [] }: OutputOptions,
  notes: Notes,
): (ledger: Ledger, directAnswers: DirectAnswers) => Promise<void> {
  const print = preparePrinter({ format, columns }, VERDICT_COLUMNS, notes);
  const names = call.experiments.flatMap(({ name, figure }) => [`${name}.csv`, `${figure}.svg`, `${figure}.png`]);
  for (const folder of out) prepareFolder("--out", folder, [...names, "claims.csv", "claims.md", "report.html"]);

  return async (ledger, directAnswers) => {
    const outcome = await concludeReproduction(call, ledger, directAnswers);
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
