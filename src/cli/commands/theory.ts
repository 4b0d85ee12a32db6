import { theoryTable } from "../../report/rows/theory.js";
import type { StudyFlags } from "../../request/flags.js";
import { parseShapes } from "../../request/grid.js";
import type { Invocation } from "../catalogue.js";
import { type OutputOptions, preparePlotter, preparePrinter } from "../output.js";
import { Notes } from "../stderr.js";

export async function run({ options }: Invocation<StudyFlags & OutputOptions & { plot?: string }>): Promise<void> {
  const notes = new Notes(options.quiet);
  const shapes = parseShapes({ variant: "all", t: "ladder", ...options }, notes.add);
  const print = preparePrinter(options);
  const plot = options.plot === undefined ? undefined : preparePlotter("--plot", options.plot);
  notes.release();
  const table = theoryTable(shapes);
  await print(table);
  await plot?.([{ kind: "theory", rows: [...table.rows] }]);
}
