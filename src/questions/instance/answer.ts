import { BucketHash } from "../../model/hash.js";
import { configurationKey, trialKey } from "../../model/keys.js";
import { MAX_SLOTS } from "../../model/shape.js";
import type { Flags } from "../../request/flags.js";
import { parseGeometry } from "../../request/grid.js";
import { parseInteger } from "../../request/numbers.js";
import { parseTrial } from "../../request/setups.js";
import { parseSeed } from "../../request/values.js";
import { COUNT } from "../../results/rows/columns.js";
import { lazyRows, type Row } from "../../results/rows/output-table.js";
import type { DirectCommand } from "../question.js";

export const checkCall: DirectCommand = (flags: Flags<"trial" | "items">, _files, notify) => {
  const geometry = parseGeometry(flags, notify);
  const key = trialKey(configurationKey(parseSeed(flags.seed, notify), geometry), parseTrial(flags.trial));
  const items = flags.items === undefined ? geometry.n + 1 : parseInteger("--items", flags.items, 1, 2 * MAX_SLOTS);
  const hash = new BucketHash(geometry, key);
  const slotColumns = Array.from({ length: geometry.d * geometry.k }, (_, index) => `slot_${index + 1}`);
  const rows = lazyRows(function* () {
    for (let item = 0; item < items; item++) {
      const row: Row = { item };
      for (const [index, slot] of hash.candidates(item).entries()) row[slotColumns[index]] = slot;
      yield row;
    }
  });
  const columns = Object.fromEntries(["item", ...slotColumns].map((name) => [name, COUNT]));
  return { columns, answer: async () => ({ columns, rows }) };
};
