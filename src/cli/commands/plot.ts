import { UsageError } from "../../model/errors.js";
import { readAnyResults } from "../../questions/results.js";
import type { Results } from "../../read/layout.js";
import { checkDistinct } from "../output/checks.js";
import { preparePlotter } from "../output/prepare.js";

export async function run({ out }: { out?: string }, files: string[]): Promise<void> {
  if (out === undefined) throw new UsageError("say where the figure goes: add --out figure.svg or --out figure.png");
  checkDistinct({ "--out": out }, files);
  const plot = preparePlotter("--out", out);
  const results: Results[] = [];
  for (const path of files) results.push(await readAnyResults(path));
  await plot(results);
}
