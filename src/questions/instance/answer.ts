import { BucketHash } from "../../model/hash.js";
import { configurationKey, trialKey } from "../../model/keys.js";
import { isModule } from "../../model/module-names.js";
import { MAX_CANDIDATES, MAX_SLOTS } from "../../model/shape.js";
import { bucketSizesOf, isDrawnByRule } from "../../model/variants.js";
import type { Flags } from "../../request/flags.js";
import { parseGeometry } from "../../request/grid.js";
import { parseInteger } from "../../request/numbers.js";
import { parseTrial } from "../../request/setups.js";
import { parseSeed } from "../../request/values.js";
import type { Columns } from "../../results/rows/columns.js";
import { COUNT, TEXT } from "../../results/rows/columns.js";
import { lazyRows, type Row } from "../../results/rows/output-table.js";
import { ENDS_BUCKET, SLOT_BITS } from "../../simulation/engine/bucket-drawer.js";
import { sum } from "../../support/collections.js";
import type { CheckedCall, DirectCommand } from "../question.js";
import type { DrawnItems } from "./drawn.js";

function columnsFor(width: number, hasSizes: boolean): Columns {
  const slots = Array.from({ length: width }, (_, index) => [`slot_${index + 1}`, COUNT]);
  return { item: COUNT, ...Object.fromEntries(slots), ...(hasSizes && { bucket_sizes: TEXT }) };
}

function* hashedRows(hash: BucketHash, items: number, [, ...slotColumns]: string[]): Generator<Row> {
  for (let item = 0; item < items; item++) {
    const row: Row = { item };
    for (const [index, slot] of hash.candidates(item).entries()) row[slotColumns[index]] = slot;
    yield row;
  }
}

function* drawnRows({ slots, widths }: DrawnItems): Generator<Row> {
  for (let item = 0, first = 0; item < widths.length; first += widths[item++]) {
    const row: Row = { item };
    const sizes = [0];
    for (let index = 0; index < widths[item]; index++) {
      row[`slot_${index + 1}`] = slots[first + index] & SLOT_BITS;
      sizes[sizes.length - 1]++;
      if (slots[first + index] & ENDS_BUCKET) sizes.push(0);
    }
    row.bucket_sizes = sizes.slice(0, -1).join("+");
    yield row;
  }
}

export const checkCall: DirectCommand = (flags: Flags<"trial" | "items">, _files, notify) => {
  const geometry = parseGeometry(flags, notify);
  const key = trialKey(configurationKey(parseSeed(flags.seed, notify), geometry), parseTrial(flags.trial));
  const items = flags.items === undefined ? geometry.n + 1 : parseInteger("--items", flags.items, 1, 2 * MAX_SLOTS);
  // A module's items may differ, so their width is not known yet, and each row says how its slots make buckets.
  const isRagged = isModule(geometry.variant);
  const columns = columnsFor(isRagged ? MAX_CANDIDATES : sum(bucketSizesOf(geometry)), isRagged);
  const answer: CheckedCall["answer"] = async ({ runner }) => {
    if (!isDrawnByRule(geometry))
      return { columns, rows: lazyRows(() => hashedRows(new BucketHash(geometry, key), items, Object.keys(columns))) };
    const [drawn] = await runner.compute("drawing buckets", "instance", [[geometry, key, items]]);
    const widest = drawn.widths.reduce((most, width) => Math.max(most, width));
    return { columns: columnsFor(widest, isRagged), rows: lazyRows(() => drawnRows(drawn)) };
  };
  return { columns, answer };
};
