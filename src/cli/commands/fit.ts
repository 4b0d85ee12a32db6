import { UsageError } from "../../model/errors.js";
import { fitRows, withEnoughPoints } from "../../report/fits.js";
import { readResults } from "../../report/read/results.js";
import { sourceName } from "../../report/read/source.js";
import { curveTable, fitNotes, fitTable } from "../../report/rows/fit.js";
import { loadPaper } from "../../reproduce/paper.js";
import { MIN_POINTS } from "../../stats/curve.js";
import type { Invocation } from "../catalogue.js";
import { checkDistinct } from "../output/checks.js";
import { type OutputOptions, preparePrinter } from "../output/prepare.js";
import { Notes } from "../stderr.js";

export async function run({ options, files: [path] }: Invocation<OutputOptions & { curve?: boolean }>): Promise<void> {
  checkDistinct({ "--out": options.out }, [path]);
  const notes = new Notes(options.quiet);
  const print = preparePrinter(options, notes.add);
  const { kind, rows } = await readResults(path);
  if (kind !== "load" && kind !== "theory") {
    throw new UsageError(`${sourceName(path)} has no load_mean to fit; give the results of sweep, threshold or theory`);
  }
  const all = fitRows(rows, kind === "load" ? "load_mean" : "limit");
  const fits = withEnoughPoints(all);
  if (fits.length === 0) {
    throw new UsageError(
      `${sourceName(path)} has fewer than ${MIN_POINTS} page sizes for every variant, d and k; sweep more, as with --t 2..16`,
    );
  }
  await print(options.curve ? curveTable(fits) : fitTable(fits));
  for (const note of fitNotes(all, await loadPaper())) notes.add(note);
  notes.release();
}
