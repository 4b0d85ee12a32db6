import { theoryTable } from "../../report/rows/theory.js";
import type { StudyFlags } from "../../request/flags.js";
import { parseShapes } from "../../request/grid.js";
import type { Invocation } from "../catalogue.js";
import { checkDistinct } from "../output/checks.js";
import { type OutputOptions, preparePlotter, preparePrinter } from "../output/prepare.js";
import { Notes } from "../stderr.js";

export async function run({ options }: Invocation<StudyFlags & OutputOptions & { plot?: string }>): Promise<void> {
  const notes = new Notes(options.quiet);
  const shapes = parseShapes({ variant: "all", t: "ladder", ...options }, notes.add);
  checkDistinct({ "--out": options.out, "--plot": options.plot });
  const print = preparePrinter(options, notes.add);
  const plot = options.plot === undefined ? undefined : preparePlotter("--plot", options.plot);
  notes.release();
  const table = theoryTable(shapes);
  await print(table);
  await plot?.([{ kind: "theory", rows: [...table.rows] }]);
}
