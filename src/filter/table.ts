// The choose-2 table of docs/filters.md, packed to the bit.
//
// An entry is an anchor, which is any slot, and a fingerprint from 1 up. The fingerprint fixes an offset and a shift.
// The offset pairs the anchor with a second one, and the shift gives each anchor a partner slot in its own page. Those
// four slots are the entry's candidates. A slot holds 0 if vacant, and else a code: twice the fingerprint, plus 1 in a
// partner. A slot's position and code thus give back the whole entry, which can be moved without its key.
//
// Saved filters depend on `scatter`, `shiftOf`, `#otherAnchor` and the packing, but not on the search.

/** With 32 slots to a page, a page is a whole number of 32-bit words: as many as a slot has bits. */
export const PAGE_SLOTS = 32;

/** An insert moves at most so many entries. */
export const MOST_MOVES = 8;

/**
 * The slots that a search has found full, shared by all tables. The first four are the new entry's candidates, and
 * those from 3i + 4 are the three that the occupant of slot i could move to. So the tree needs no links.
 */
const tree = new Int32Array(2 * (3 ** MOST_MOVES - 1));

/** 32 bits from a fingerprint, of which the high ones give its offset and the low ones its shift. */
function scatter(fingerprint: number): number {
  const product = Math.imul(fingerprint, 0x9e3779b1);
  return Math.imul(product ^ (product >>> 15), 0x85ebca6b);
}

/** From 1 to 31, but never 16. With that shift two anchors would be each other's partners, and overflow together. */
function shiftOf(scattered: number): number {
  const shift = 1 + (((scattered & 0xffff) * 30) >>> 16);
  return shift + (shift >>> 4);
}

/** The slot so many places on, wrapping round the page. */
function along(slot: number, places: number): number {
  return (slot & ~31) | ((slot + places) & 31);
}

export class PackedTable {
  readonly slots: number;
  /** The pages, lowest bit first, and one word of padding so that any slot can be read as two words. */
  readonly words: Int32Array;
  readonly #mask: number;
  /** Takes 31 random bits to a slot. */
  readonly #scale: number;

  constructor(
    readonly bits: number,
    readonly pages: number,
  ) {
    this.slots = pages * PAGE_SLOTS;
    this.words = new Int32Array(pages * bits + 1);
    this.#mask = (-1 >>> (32 - bits)) | 0;
    this.#scale = this.slots / 2 ** 31;
  }

  /** Positions are counted within the page, since those within a large table would pass 2^32. */
  read(slot: number): number {
    const { bits, words } = this;
    const bit = Math.imul(slot & 31, bits);
    const word = (Math.imul(slot >> 5, bits) + (bit >> 5)) | 0;
    // A shift's count is taken modulo 32, so `<< 1 << ~bit` shifts by 32 − bit, even where that is all 32.
    return ((words[word] >>> bit) | ((words[word + 1] << 1) << ~bit)) & this.#mask;
  }

  /** Changes a slot's code by xor. Flipping it by its own code vacates it. */
  #flip(slot: number, change: number): void {
    const { bits, words } = this;
    const bit = Math.imul(slot & 31, bits);
    const word = (Math.imul(slot >> 5, bits) + (bit >> 5)) | 0;
    words[word] ^= change << bit;
    words[word + 1] ^= (change >>> 1) >>> ~bit;
  }

  /** (offset − anchor) mod slots, which leads back again at any size. An xor would only at a power of two. */
  #otherAnchor(anchor: number, scattered: number): number {
    const other = ((((scattered >>> 1) * this.#scale) | 0) - anchor) | 0;
    return (other + ((other >> 31) & this.slots)) | 0;
  }

  /** The same number for both anchors of an entry. */
  lowerAnchor(anchor: number, fingerprint: number): number {
    return Math.min(anchor, this.#otherAnchor(anchor, scatter(fingerprint)));
  }

  has(anchor: number, fingerprint: number): boolean {
    const scattered = scatter(fingerprint);
    const shift = shiftOf(scattered);
    const other = this.#otherAnchor(anchor, scattered);
    const code = fingerprint << 1;
    // All four are read with no branch between them: which one matches cannot be predicted.
    const matches =
      +(this.read(anchor) === code) |
      +(this.read(along(anchor, shift)) === (code | 1)) |
      +(this.read(other) === code) |
      +(this.read(along(other, shift)) === (code | 1));
    return matches !== 0;
  }

  /** Candidates 0 and 1 are the anchor and its partner, and 2 and 3 are the other anchor and its. */
  #candidate(anchor: number, fingerprint: number, choice: number): number {
    const scattered = scatter(fingerprint);
    return along(choice < 2 ? anchor : this.#otherAnchor(anchor, scattered), (choice & 1) * shiftOf(scattered));
  }

  #holds(anchor: number, fingerprint: number, choice: number): boolean {
    return this.read(this.#candidate(anchor, fingerprint, choice)) === ((fingerprint << 1) | (choice & 1));
  }

  copies(anchor: number, fingerprint: number): number {
    const choices = anchor === this.#candidate(anchor, fingerprint, 2) ? [0, 1] : [0, 1, 2, 3];
    return choices.filter((choice) => this.#holds(anchor, fingerprint, choice)).length;
  }

  /** Removes one copy, if there is one. */
  remove(anchor: number, fingerprint: number): boolean {
    for (let choice = 0; choice < 4; choice++) {
      if (!this.#holds(anchor, fingerprint, choice)) continue;
      this.#flip(this.#candidate(anchor, fingerprint, choice), (fingerprint << 1) | (choice & 1));
      return true;
    }
    return false;
  }

  /** Stores a copy, or returns false. Nothing moves until a whole path is known, so a failure changes nothing. */
  insert(anchor: number, fingerprint: number): boolean {
    const scattered = scatter(fingerprint);
    const shift = shiftOf(scattered);
    const other = this.#otherAnchor(anchor, scattered);
    tree[0] = anchor;
    tree[1] = along(anchor, shift);
    tree[2] = other;
    tree[3] = along(other, shift);
    const vacant =
      +(this.read(anchor) === 0) |
      (+(this.read(tree[1]) === 0) << 1) |
      (+(this.read(other) === 0) << 2) |
      (+(this.read(tree[3]) === 0) << 3);
    const choice = vacant ? 31 - Math.clz32(vacant & -vacant) : this.#makeRoom();
    if (choice < 0) return false;
    this.#flip(tree[choice], (fingerprint << 1) | (choice & 1));
    return true;
  }

  /**
   * Searches breadth first from the four full slots that start the tree, and vacates one of them. Returns which, or −1.
   * Slots may recur in the tree, but not on the path that is found: it is a shortest one.
   */
  #makeRoom(): number {
    for (let node = 0, end = 4; node < tree.length; node++, end += 3) {
      const slot = tree[node];
      const code = this.read(slot);
      const scattered = scatter(code >>> 1);
      const shift = shiftOf(scattered);
      const anchor = along(slot, -(code & 1) & -shift);
      const neighbour = along(anchor, ((code & 1) - 1) & shift);
      const other = this.#otherAnchor(anchor, scattered);
      const partner = along(other, shift);
      if (this.read(neighbour) === 0) return this.#moveAlong(node, 0, neighbour);
      if (this.read(other) === 0) return this.#moveAlong(node, 1, other);
      if (this.read(partner) === 0) return this.#moveAlong(node, 2, partner);
      if (end >= tree.length) continue;
      tree[end] = neighbour;
      tree[end + 1] = other;
      tree[end + 2] = partner;
    }
    return -1;
  }

  /** Moves a node's occupant to the vacancy on one of its branches, and so on up the tree. Returns the root. */
  #moveAlong(node: number, branch: number, vacancy: number): number {
    for (;;) {
      const slot = tree[node];
      const code = this.read(slot);
      // Branch 0 swaps an anchor and its partner; branch 1 leads to an anchor, and branch 2 to a partner.
      this.#flip(vacancy, branch === 0 ? code ^ 1 : (code & ~1) | (branch - 1));
      this.#flip(slot, code);
      if (node < 4) return node;
      vacancy = slot;
      branch = (node - 4) % 3;
      node = ((node - 4) / 3) | 0;
    }
  }
}
