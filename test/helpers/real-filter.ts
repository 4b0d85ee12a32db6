// A cuckoo filter as docs/appendix/formats.md lays it out.
// It stores nothing but its codes, and shares no code with the product.
import seedrandom from "seedrandom";

export class RealFilter {
  constructor({ variant, k, t, n, fingerprint, maxKicks }, seed) {
    Object.assign(this, { variant, k, t, maxKicks, codes: new Uint32Array(n), random: seedrandom.alea(seed) });
    this.places = variant === "disjoint" ? 1 : k;
    this.fingerprints = Math.floor((2 ** fingerprint - 1) / this.places);
    this.anchors = { disjoint: n / k, overlap: (n / t) * (t - k + 1), "choose-k": n }[variant];
    this.offsets = Array.from({ length: this.fingerprints }, () => this.below(this.anchors));
    this.shifts = this.offsets.map(() => {
      const shifts = new Set([0]);
      while (variant === "choose-k" && shifts.size < k) shifts.add(this.below(t));
      return [...shifts];
    });
  }

  below(bound) {
    return Math.floor(this.random() * bound);
  }

  /** What an ideal hash makes of a new key. */
  newKey() {
    return { anchor: this.below(this.anchors), g: this.below(this.fingerprints) };
  }

  otherAnchor(anchor, g) {
    const isPowerOfTwo = Math.log2(this.anchors) % 1 === 0;
    return isPowerOfTwo ? anchor ^ this.offsets[g] : (this.offsets[g] - anchor + this.anchors) % this.anchors;
  }

  slotOf(anchor, g, j) {
    const { variant, k, t } = this;
    if (variant === "disjoint") return anchor * k + j;
    if (variant === "overlap") return Math.floor(anchor / (t - k + 1)) * t + (anchor % (t - k + 1)) + j;
    return anchor - (anchor % t) + ((anchor + this.shifts[g][j]) % t);
  }

  /** The anchor and fingerprint of what a slot holds, from its position and its code alone. */
  keyIn(slot) {
    const { variant, k, t } = this;
    const [g, j] = [Math.floor((this.codes[slot] - 1) / this.places), (this.codes[slot] - 1) % this.places];
    if (variant === "disjoint") return { anchor: Math.floor(slot / k), g };
    if (variant === "overlap") return { anchor: Math.floor(slot / t) * (t - k + 1) + (slot % t) - j, g };
    return { anchor: slot - (slot % t) + ((slot + t - this.shifts[g][j]) % t), g };
  }

  /** Each candidate slot with the code that the key would have there, bucket by bucket. */
  candidates({ anchor, g }) {
    const all = [];
    for (const each of [anchor, this.otherAnchor(anchor, g)])
      for (let j = 0; j < this.k; j++) all.push([this.slotOf(each, g, j), 1 + g * this.places + (j % this.places)]);
    return all;
  }

  has(key) {
    return this.candidates(key).some(([slot, code]) => this.codes[slot] === code);
  }

  delete(key) {
    const [slot] = this.candidates(key).find(([each, code]) => this.codes[each] === code);
    this.codes[slot] = 0;
  }

  /** A random walk. False if it gave up, and some key is then lost. */
  insert(key) {
    for (let [kicks, homeless] = [0, key]; ; kicks++) {
      const all = this.candidates(homeless);
      const vacant = all.find(([slot]) => this.codes[slot] === 0);
      if (!vacant && kicks === this.maxKicks) return false;
      // An evicted key has the anchor that it just left first.
      const [slot, code] = vacant ?? all[kicks === 0 ? this.below(2 * this.k) : this.k + this.below(this.k)];
      if (!vacant) homeless = this.keyIn(slot);
      this.codes[slot] = code;
      if (vacant) return true;
    }
  }
}
