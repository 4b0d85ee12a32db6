// How real tables choose the pages of an item's buckets, where the paper draws them independently. For `disjoint`, read
// buckets for pages. Stored results depend on every draw, and the kernel's placements.ts must make the same ones.
import { draw, offsetOf } from "./draw.js";
import type { Geometry } from "./geometry.js";

/** Fills `chosen` with a page for each bucket, from the draws that follow `state`. */
export type Placement = (chosen: Int32Array, state: number, step: number) => void;

function distinct(pages: number): Placement {
  return (chosen, state, step) => {
    for (let j = 0; j < chosen.length; j++) {
      // Each draw pushes the earlier pages past itself, as model/hash.ts does for the slots of a choose-k bucket.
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

/** Returns undefined for the paper's independent hashing, which needs no placement. */
export function placementOf({ d, hashing }: Geometry, pages: number): Placement | undefined {
  if (hashing === "split") return split(pages / d);
  return hashing === "distinct" ? distinct(pages) : undefined;
}
