import { expect, test } from "vitest";
import { mergersOf } from "../../../src/math/theory/merged-families.js";
import { FilterLayout } from "../../../src/model/filter-layout.js";
import { keyOf } from "../../helpers/instances.js";

/** By listing every family of the real layout: the share that has the very same candidates as `count` − 1 others. */
function sharedBy(count, filter) {
  const layout = new FilterLayout(filter, keyOf(filter));
  const { k, n } = filter;
  const slots = new Int32Array(2 * k);
  let found = 0;
  for (let fingerprint = 0; fingerprint < layout.fingerprints; fingerprint++) {
    const anchorsBy = new Map();
    for (let anchor = 0; anchor < n; anchor++) {
      layout.writeBucket(slots, 0, anchor, fingerprint);
      layout.writeBucket(slots, k, layout.otherAnchor(anchor, fingerprint), fingerprint);
      const key = `${slots.slice(0, k).sort()} ${slots.slice(k).sort()}`;
      anchorsBy.set(key, (anchorsBy.get(key) ?? 0) + 1);
    }
    for (const anchors of anchorsBy.values()) if (anchors === count) found += anchors;
  }
  return found / n / layout.fingerprints;
}

test.each([
  [2, 2, 32, 2],
  [2, 2, 30, 2],
  [2, 4, 32, 2],
  [2, 6, 30, 2],
  [3, 3, 30, 2],
  [3, 6, 30, 3],
  [4, 4, 32, 4],
  [4, 4, 28, 3],
  [2, 10, 10, 2],
])("at k=%i, t=%i and n=%i, groups of %i families have the share that the layout gives", (k, t, n, families) => {
  const filter = { variant: "choose-k", d: 2, k, t, n, fingerprint: 13 };
  const share = mergersOf(filter)
    .filter((merger) => merger.families === families && merger.slots === k)
    .reduce((total, merger) => total + merger.share, 0);
  expect(share).toBeGreaterThan(0);
  // Three standard deviations of a share of 2,047 fingerprints.
  expect(Math.abs(sharedBy(families, filter) - share)).toBeLessThan(3 * Math.sqrt((share * (1 - share)) / 2047) + 1e-9);
});
