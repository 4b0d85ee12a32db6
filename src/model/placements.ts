// How real tables choose the pages of an item's buckets, where the paper draws them independently. For `disjoint`,
// read buckets for pages. Stored results depend on every draw, and engine/kernel/placements.ts makes the same.
import { draw, type Key, mix, offsetOf } from "./draw.js";
import type { Geometry } from "./geometry.js";

/** Fills `chosen` with a page for each bucket, from the draws that follow `state`. */
export type Placement = (chosen: Int32Array, state: number, step: number) => void;

function distinct(pages: number): Placement {
  return (chosen, state, step) => {
    for (let j = 0; j < chosen.length; j++) {
      // As for the slots of a choose-k bucket.
      const page = draw((state + Math.imul(j + 1, step)) | 0, offsetOf(step), pages - chosen.length + 1 + j);
      for (let i = 0; i < j; i++) chosen[i] += (page - 1 - chosen[i]) >>> 31;
      chosen[j] = page;
    }
  };
}

function split(part: number): Placement {
  return (chosen, state, step) => {
    for (let j = 0; j < chosen.length; j++) {
      chosen[j] = j * part + draw((state + Math.imul(j + 1, step)) | 0, offsetOf(step), part);
    }
  };
}

/** A cuckoo filter's. Either bucket and the fingerprint give the other. */
function partialKey(buckets: number, bits: number, key: Key): Placement {
  const isPowerOfTwo = (buckets & (buckets - 1)) === 0;
  const fingerprints = 2 ** bits - 1;
  return (chosen, state, step) => {
    const first = draw((state + step) | 0, offsetOf(step), buckets);
    const fingerprint = draw((state + 2 * step) | 0, offsetOf(step), fingerprints);
    const word = mix(fingerprint ^ key[3], key[0]);
    const offset = draw((mix(fingerprint ^ key[1], key[2]) + word) | 0, offsetOf(word), buckets);
    chosen[0] = first;
    chosen[1] = isPowerOfTwo ? first ^ offset : (offset - first + buckets) % buckets;
  };
}

/** Undefined for the paper's hashing. */
export function placementOf({ d, hashing, fingerprint }: Geometry, pages: number, key: Key): Placement | undefined {
  if (fingerprint !== undefined) return partialKey(pages, fingerprint, key);
  if (hashing === "split") return split(pages / d);
  return hashing === "distinct" ? distinct(pages) : undefined;
}
