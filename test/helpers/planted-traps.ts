// Lower bounds on a walk's failure rate that share no code with src/failure/traps/.
import { PlainTable } from "./plain-table.js";

const choose = (all, some) => (some > all ? 0 : some === 0 ? 1 : (choose(all - 1, some - 1) * all) / some);

/**
 * For `random-walk` with aligned buckets and d=2. k items have both their buckets in one place, where another item already
 * sits, and the last of them misses that outsider at every kick. The second term is the smallest witness.
 */
export function oneBucketRate({ k, n, items, maxKicks }) {
  const buckets = n / k;
  let ways = 0;
  for (let last = k; last <= items; last++) ways += choose(last - 1, k - 1) * (1 - (1 - 1 / buckets) ** (last - k));
  return buckets ** (1 - 2 * k) * ((k - 1) / k) ** maxKicks * ways + buckets ** (-1 - 2 * k) * choose(items, k + 1);
}

/**
 * Plants `confined` items with all their buckets in one place among the table's real items, and fills the whole table.
 * It counts the fills that first fail at the last planted item, and weights them by the chance of the planting.
 * `drawBucket` draws a bucket, `reorder` gives it again as another hash would, and `shapes` is the number of different buckets.
 */
export function plantedRate(table, confined, fills, { random, drawBucket, shapes, reorder }) {
  const { d, items } = table;
  let failures = 0;
  for (let fill = 0; fill < fills; fill++) {
    const place = drawBucket();
    const planted = new Set();
    while (planted.size < confined) planted.add(random(items));
    const candidates = Array.from({ length: Math.max(...planted) + 1 }, (_, item) =>
      Array.from({ length: d }, () => (planted.has(item) ? reorder(place) : drawBucket())).flat(),
    );
    // A table with a further such item belongs to a larger planting, and would be counted several times here.
    if (candidates.filter((slots) => slots.every((slot) => place.includes(slot))).length > confined) continue;
    const plain = new PlainTable(
      table,
      Int32Array.from({ length: 4 }, () => random(2 ** 31)),
      candidates,
    );
    const failed = candidates.findIndex((_, item) => plain.insert(item).homeless >= 0);
    failures += Number(failed === candidates.length - 1);
  }
  const plantings = shapes * choose(items, confined) * shapes ** (-d * confined);
  return { failures, rate: (plantings * failures) / fills };
}
