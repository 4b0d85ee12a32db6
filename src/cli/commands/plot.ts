import { UsageError } from "../../model/errors.js";
import { readResults } from "../../questions/results.js";
import type { Results } from "../../read/layout.js";
import type { Invocation } from "../catalogue.js";
import { checkDistinct } from "../output/checks.js";
import { preparePlotter } from "../output/prepare.js";

export async function run({ options: { out }, files, notes }: Invocation<{ out?: string }>): Promise<void> {
  if (out === undefined) throw new UsageError("say where the figure goes: add --out figure.svg or --out figure.png");
  checkDistinct({ "--out": out }, files);
  const plot = preparePlotter("--out", out, notes);
  const results: Results[] = [];
  for (const path of files) results.push(await readResults(path, notes.add, notes));
  await plot(results);
  notes.release();
}
