// How a cuckoo filter finds an item's buckets from an anchor and a fingerprint, so that a slot's position and contents
// give both back. docs/appendix/formats.md has the layout. Stored results depend on every draw, and the kernel's
// filter-layout.ts and hash-alone.ts must make the same ones.

import { draw, type Key, mix, offsetOf } from "./draw.js";
import { anchorsOf, fingerprintsOf, type Geometry } from "./geometry.js";
import { traitsOf } from "./variants.js";

export class FilterLayout {
  readonly anchors: number;
  readonly fingerprints: number;

  constructor(
    private readonly geometry: Geometry,
    private readonly key: Key,
  ) {
    this.anchors = anchorsOf(geometry);
    this.fingerprints = fingerprintsOf(geometry);
  }

  /** An item's first anchor and its fingerprint, from the draws that follow `state`. */
  drawItem(state: number, step: number): [anchor: number, fingerprint: number] {
    const offset = offsetOf(step);
    return [draw((state + step) | 0, offset, this.anchors), draw((state + 2 * step) | 0, offset, this.fingerprints)];
  }

  /** Either of an item's anchors gives the other. */
  otherAnchor(anchor: number, fingerprint: number): number {
    const { anchors } = this;
    const offset = this.drawFor(fingerprint, 0, anchors);
    return (anchors & (anchors - 1)) === 0 ? anchor ^ offset : (offset - anchor + anchors) % anchors;
  }

  /** Writes the k slots of a bucket, from `first` on. */
  writeBucket(slots: Int32Array, first: number, anchor: number, fingerprint: number): void {
    const { k, t } = this.geometry;
    const { isAligned, bucket } = traitsOf(this.geometry);
    if (bucket === "run") {
      const start = isAligned ? anchor * k : anchor + Math.floor(anchor / (t - k + 1)) * (k - 1);
      for (let j = 0; j < k; j++) slots[first + j] = start + j;
      return;
    }
    // The other slots lie at distinct shifts from 1 to t − 1, drawn as model/hash.ts draws the slots of a bucket.
    slots[first] = 0;
    for (let j = 1; j < k; j++) {
      const shift = 1 + this.drawFor(fingerprint, j, t - k + j);
      for (let i = first + 1; i < first + j; i++) slots[i] += Number(slots[i] >= shift);
      slots[first + j] = shift;
    }
    const page = anchor - (anchor % t);
    for (let j = first; j < first + k; j++) slots[j] = page + ((anchor + slots[j]) % t);
  }

  /** Each fingerprint has a series of draws, which is fixed for the trial. */
  private drawFor(fingerprint: number, index: number, bound: number): number {
    const { key } = this;
    const step = mix(fingerprint ^ key[3], key[0]);
    return draw((mix(fingerprint ^ key[1], key[2]) + Math.imul(index + 1, step)) | 0, offsetOf(step), bound);
  }
}
