import { UsageError } from "../../model/errors.js";
import { type Results, readResults } from "../../report/read/results.js";
import type { Invocation } from "../catalogue.js";
import { checkDistinct } from "../output/checks.js";
import { preparePlotter } from "../output/prepare.js";

export async function run({ options: { out }, files }: Invocation<{ out?: string }>): Promise<void> {
  if (out === undefined) throw new UsageError("say where the figure goes: add --out figure.svg or --out figure.png");
  checkDistinct({ "--out": out }, files);
  const plot = preparePlotter("--out", out);
  const results: Results[] = [];
  for (const path of files) results.push(await readResults(path));
  await plot(results);
}
