// The choose-2 table of docs/appendix/formats.md, packed to the bit.
//
// An entry is an anchor, which is any slot, and a fingerprint from 1 up. The fingerprint fixes an offset and a shift.
// The offset pairs the anchor with a second one, and the shift gives each anchor a partner slot in its own page. Those
// four slots are the entry's candidates. A slot holds 0 if vacant, and else a code: twice the fingerprint, plus 1 in a
// partner. A slot's position and code thus give back the whole entry, which can be moved without its key.
//
// Saved filters depend on the packing, and on how anchors, fingerprints, offsets and shifts are found. The search is
// free to change.

/** The masks and shifts below are written for this size. A page takes `4 * bits` bytes. */
export const PAGE_SLOTS = 32;

/** An insert moves at most this many entries. */
const MOST_MOVES = 8;

/**
 * The slots that a search has found full, shared by all tables. The first four are the new entry's candidates, and
 * nodes 3i + 4 to 3i + 6 are those that the occupant of node i could move to. So the tree needs no links.
 */
const tree = new Int32Array(2 * (3 ** MOST_MOVES - 1));
/** What those slots hold. Keeping it is quicker than reading each slot twice. */
const treeCodes = new Int32Array(tree.length);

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

/** The slot that lies `places` further on, wrapping round the page. */
function along(slot: number, places: number): number {
  return (slot & ~31) | ((slot + places) & 31);
}

/** One bit of a slot tells an anchor from a partner, and fingerprint 0 is a vacancy. */
export function fingerprintsIn(bits: number): number {
  return 2 ** (bits - 1) - 1;
}

export class PackedTable {
  // With `declare` no field starts as undefined, and V8 need not check the types of their values.
  declare readonly bits: number;
  declare readonly pages: number;
  declare readonly slots: number;
  /** The slots, lowest bit first. Its buffer is a little longer, so that the last slot can be read as a word. */
  declare readonly bytes: Uint8Array;
  declare protected readonly view: DataView;
  declare protected readonly mask: number;
  // These take 32 random bits to a page, a fingerprint and an offset.
  declare private readonly pageScale: number;
  declare private readonly fingerprintScale: number;
  declare private readonly offsetScale: number;

  /** A plain table reads a slot as one word, at a position that fits in 32 bits. */
  static create(bits: number, pages: number): PackedTable {
    return new (bits <= 25 && bits * pages * PAGE_SLOTS <= 2 ** 32 ? PackedTable : WideTable)(bits, pages);
  }

  protected constructor(bits: number, pages: number) {
    this.bits = bits;
    this.pages = pages;
    this.slots = pages * PAGE_SLOTS;
    this.view = new DataView(new ArrayBuffer(4 * pages * bits + 4));
    this.bytes = new Uint8Array(this.view.buffer, 0, 4 * pages * bits);
    this.mask = (-1 >>> (32 - bits)) | 0;
    this.pageScale = pages / 2 ** 32;
    this.fingerprintScale = fingerprintsIn(bits) / 2 ** 32;
    this.offsetScale = this.slots / 2 ** 32;
  }

  read(slot: number): number {
    const bit = Math.imul(slot, this.bits);
    return (this.view.getInt32(bit >>> 3, true) >> (bit & 7)) & this.mask;
  }

  /** Changes a slot's code by xor. Flipping it by its own code vacates it. */
  protected flip(slot: number, change: number): void {
    const bit = Math.imul(slot, this.bits);
    this.view.setInt32(bit >>> 3, this.view.getInt32(bit >>> 3, true) ^ (change << (bit & 7)), true);
  }

  /** The anchor uses both halves of a key's hash, since one alone would favour some slots of a large table. */
  anchorOf(high: number, low: number): number {
    return (((high >>> 0) * this.pageScale) << 5) | ((high + low) & 31);
  }

  fingerprintOf(low: number): number {
    return (((low >>> 0) * this.fingerprintScale) | 0) + 1;
  }

  /** (offset − anchor) mod slots, which leads back again at any size. An xor would only at a power of two. */
  private otherAnchor(anchor: number, scattered: number): number {
    const other = ((((scattered >>> 0) * this.offsetScale) | 0) - anchor) | 0;
    return (other + ((other >> 31) & this.slots)) | 0;
  }

  /** Gives the same number for both anchors of an entry. */
  lowerAnchor(anchor: number, fingerprint: number): number {
    return Math.min(anchor, this.otherAnchor(anchor, scatter(fingerprint)));
  }

  has(anchor: number, fingerprint: number): boolean {
    const scattered = scatter(fingerprint);
    const shift = shiftOf(scattered);
    const other = this.otherAnchor(anchor, scattered);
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
  private candidate(anchor: number, fingerprint: number, choice: number): number {
    const scattered = scatter(fingerprint);
    return along(choice < 2 ? anchor : this.otherAnchor(anchor, scattered), (choice & 1) * shiftOf(scattered));
  }

  private holds(anchor: number, fingerprint: number, choice: number): boolean {
    return this.read(this.candidate(anchor, fingerprint, choice)) === ((fingerprint << 1) | (choice & 1));
  }

  /** If an entry's two anchors coincide, it has only two slots. */
  copies(anchor: number, fingerprint: number): number {
    const choices = anchor === this.candidate(anchor, fingerprint, 2) ? [0, 1] : [0, 1, 2, 3];
    return choices.filter((choice) => this.holds(anchor, fingerprint, choice)).length;
  }

  /** Removes one copy, if there is one. */
  remove(anchor: number, fingerprint: number): boolean {
    for (let choice = 0; choice < 4; choice++) {
      if (!this.holds(anchor, fingerprint, choice)) continue;
      this.flip(this.candidate(anchor, fingerprint, choice), (fingerprint << 1) | (choice & 1));
      return true;
    }
    return false;
  }

  /** Stores a copy, or returns false. Nothing moves until a whole path is known, so a failure changes nothing. */
  insert(anchor: number, fingerprint: number): boolean {
    const scattered = scatter(fingerprint);
    const shift = shiftOf(scattered);
    const other = this.otherAnchor(anchor, scattered);
    tree[0] = anchor;
    tree[1] = along(anchor, shift);
    tree[2] = other;
    tree[3] = along(other, shift);
    const vacant =
      +(this.read(anchor) === 0) |
      (+(this.read(tree[1]) === 0) << 1) |
      (+(this.read(other) === 0) << 2) |
      (+(this.read(tree[3]) === 0) << 3);
    // The lowest bit that is set names the first vacant candidate.
    const choice = vacant ? 31 - Math.clz32(vacant & -vacant) : this.makeRoom();
    if (choice < 0) return false;
    this.flip(tree[choice], (fingerprint << 1) | (choice & 1));
    return true;
  }

  /**
   * Searches breadth first from the four full slots that start the tree, and vacates one of them. Returns which, or −1.
   * Slots may recur in the tree, but not on the path that is found: it is a shortest one.
   */
  private makeRoom(): number {
    for (let root = 0; root < 4; root++) treeCodes[root] = this.read(tree[root]);
    for (let node = 0, end = 4; node < tree.length; node++, end += 3) {
      const slot = tree[node];
      const code = treeCodes[node];
      const scattered = scatter(code >>> 1);
      const shift = shiftOf(scattered);
      // An occupant in a partner steps back to its anchor, and one in an anchor steps on. Masks save a branch.
      const anchor = along(slot, -(code & 1) & -shift);
      const neighbour = along(anchor, ((code & 1) - 1) & shift);
      const other = this.otherAnchor(anchor, scattered);
      const partner = along(other, shift);
      const inNeighbour = this.read(neighbour);
      const inOther = this.read(other);
      const inPartner = this.read(partner);
      if (inNeighbour === 0) return this.moveAlong(node, 0, neighbour);
      if (inOther === 0) return this.moveAlong(node, 1, other);
      if (inPartner === 0) return this.moveAlong(node, 2, partner);
      if (end >= tree.length) continue;
      tree[end] = neighbour;
      tree[end + 1] = other;
      tree[end + 2] = partner;
      treeCodes[end] = inNeighbour;
      treeCodes[end + 1] = inOther;
      treeCodes[end + 2] = inPartner;
    }
    return -1;
  }

  /** Moves a node's occupant to the vacancy on one of its branches, and so on up the tree. Returns the root. */
  private moveAlong(node: number, branch: number, vacancy: number): number {
    for (;;) {
      const slot = tree[node];
      const code = treeCodes[node];
      // Branch 0 swaps an anchor and its partner; branch 1 leads to an anchor, and branch 2 to a partner.
      this.flip(vacancy, branch === 0 ? code ^ 1 : (code & ~1) | (branch - 1));
      this.flip(slot, code);
      if (node < 4) return node;
      vacancy = slot;
      branch = (node - 4) % 3;
      node = ((node - 4) / 3) | 0;
    }
  }
}

/**
 * A table whose slots can touch five bytes, or that has over 2^32 bits. Its reads are slower, so other tables do
 * without.
 */
class WideTable extends PackedTable {
  /** Any 8 slots take a whole number of bytes. */
  private firstByte(slot: number): number {
    return (Math.imul(slot >> 3, this.bits) + (((slot & 7) * this.bits) >> 3)) >>> 0;
  }

  override read(slot: number): number {
    const at = this.firstByte(slot);
    const skip = Math.imul(slot, this.bits) & 7;
    return ((this.view.getInt32(at, true) >>> skip) | ((this.view.getUint8(at + 4) << 24) << (8 - skip))) & this.mask;
  }

  protected override flip(slot: number, change: number): void {
    const at = this.firstByte(slot);
    const skip = Math.imul(slot, this.bits) & 7;
    this.view.setInt32(at, this.view.getInt32(at, true) ^ (change << skip), true);
    this.view.setUint8(at + 4, this.view.getUint8(at + 4) ^ ((change >>> 24) >>> (8 - skip)));
  }
}
