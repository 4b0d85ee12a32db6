import { readResults } from "../../questions/results.js";
import { splitList } from "../../request/lists.js";
import { parseWidth } from "../../request/width.js";
import type { Results } from "../../results/read/layout.js";
import { columnName } from "../../results/read/sheet.js";
import { UsageError } from "../../support/errors.js";
import type { Invocation } from "../invocation.js";
import { checkDistinct } from "../output/checks.js";
import { preparePlotter } from "../output/prepare.js";

type PlotOptions = { out?: string[] } & Partial<Record<"x" | "y" | "series" | "title" | "width", string>>;

export async function run({
  options: { out, x, y, series, title, width },
  files,
  notes,
}: Invocation<PlotOptions>): Promise<void> {
  if (out === undefined) throw new UsageError("say where the figure goes: add --out figure.svg or --out figure.png");
  checkDistinct({ "--out": out }, files);
  const choices = {
    x: x && columnName(x),
    y: y && columnName(y),
    series: series === undefined ? undefined : splitList(series).map(columnName),
    title,
    width: parseWidth(width),
  };
  const plot = preparePlotter("--out", out, notes, choices);
  const results: Results[] = [];
  for (const path of files) results.push(await readResults(path, notes.add, notes, choices.y));
  await plot(results);
  notes.release();
}
