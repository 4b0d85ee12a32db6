import { BucketHash } from "../../model/hash.js";
import { configurationKey, trialKey } from "../../model/keys.js";
import { lazyRows, type Row } from "../../report/table.js";
import type { StudyFlags } from "../../request/flags.js";
import { parseGeometry } from "../../request/grid.js";
import { MAX_TRIALS } from "../../request/limits.js";
import { parseInteger } from "../../request/numbers.js";
import { parseSeed } from "../../request/study.js";
import type { Invocation } from "../catalogue.js";
import { type OutputOptions, preparePrinter } from "../output/prepare.js";
import { Notes } from "../stderr.js";

export async function run({ options }: Invocation<StudyFlags & OutputOptions & { trial?: string }>): Promise<void> {
  const notes = new Notes(options.quiet);
  const geometry = parseGeometry(options, notes.add);
  const trial = parseInteger("--trial", options.trial ?? "0", 0, MAX_TRIALS - 1);
  const hash = new BucketHash(
    geometry,
    trialKey(configurationKey(parseSeed(options.seed, notes.add), geometry), trial),
  );
  const print = preparePrinter(options, notes.add);
  notes.release();

  const slotColumns = Array.from({ length: geometry.d * geometry.k }, (_, index) => `slot_${index + 1}`);
  const rows = lazyRows(function* () {
    for (let item = 0; item <= geometry.n; item++) {
      const row: Row = { item };
      for (const [index, slot] of hash.candidates(item).entries()) row[slotColumns[index]] = slot;
      yield row;
    }
  });
  await print({ columns: ["item", ...slotColumns], rows });
}
