// A table with deletes, for every strategy as docs/method.md words it.
// It makes the kernel's random choices, and counts its costs.
import { mix } from "../../src/model/draw.js";

export class PlainTable {
  stash = new Set();
  draws = 0;
  labels = new Map();

  /** An owner is an item and the bucket that it is in. */
  constructor(setup, key, candidates) {
    Object.assign(this, { setup, key, candidates, owners: new Array(setup.n).fill(undefined) });
  }

  random(bound) {
    const { key } = this;
    const word = mix((mix(key[0], key[2]) + Math.imul(++this.draws, 0x9e3779b9)) | 0, mix(key[1], key[3])) >>> 0;
    return Math.floor((word * bound) / 2 ** 32);
  }

  remove(item) {
    if (this.stash.delete(item)) return;
    const slot = this.owners.findIndex((owner) => owner?.item === item);
    this.owners[slot] = undefined;
    this.labels.delete(slot);
  }

  /** Returns the item that went to the stash, or −1, and what the insert cost. */
  insert(item) {
    this.looks = [];
    const [homeless, kicks] = this.setup.strategy === "bfs" ? this.search(item) : this.walk(item);
    if (homeless >= 0) this.stash.add(homeless);
    const pages = new Set(this.looks.map((slot) => Math.floor(slot / this.setup.t))).size;
    return { homeless, kicks, probes: this.looks.length, pages };
  }

  get isOutOfProbes() {
    return this.looks.length === this.setup.maxProbes;
  }

  isVacant(slot) {
    this.looks.push(slot);
    return !this.owners[slot];
  }

  search(item) {
    const { owners, candidates } = this;
    const [paths, seen] = [[[]], new Set()];
    for (const path of paths) {
      for (const slot of candidates[path.length > 0 ? owners[path.at(-1)].item : item]) {
        if (this.isOutOfProbes) return [item, 0];
        const longer = [...path, slot];
        if (this.isVacant(slot)) {
          for (let at = path.length; at >= 0; at--) owners[longer[at]] = at > 0 ? owners[longer[at - 1]] : { item };
          return [-1, path.length];
        }
        if (!seen.has(slot) && path.length < (this.setup.maxKicks ?? Infinity)) paths.push(longer);
        seen.add(slot);
      }
    }
    return [item, 0];
  }

  /** Among an item's candidates. */
  victim({ item, bucket }, kicks, from) {
    const { d, k, strategy } = this.setup;
    if (strategy === "round-robin") return bucket * k + (kicks % k);
    if (strategy === "next-bucket") return bucket * k + this.random(k);
    const left = ["random-walk", "emptier-bucket"].includes(strategy)
      ? Math.floor(this.candidates[item].indexOf(from) / k)
      : -1;
    const choices = [...Array(d * k).keys()].filter((index) => Math.floor(index / k) !== left);
    return choices[this.random(choices.length)];
  }

  /** For the rules that name one slot, whether it is vacant or not. */
  chosenSlot(mover, kicks, from) {
    const { d, k, strategy, maxKicks } = this.setup;
    const own = this.candidates[mover.item];
    const seen = strategy === "blind-walk" ? [own[this.random(d * k)]] : own;
    const vacant = seen.map((slot) => this.isVacant(slot));
    if (strategy === "blind-walk") return seen[0];
    if (strategy === "labels") {
      const [lowest, next] = own.toSorted((a, b) => (this.labels.get(a) ?? 0) - (this.labels.get(b) ?? 0));
      this.labels.set(lowest, 1 + (this.labels.get(next) ?? 0));
      return lowest;
    }
    const room = Array.from(
      { length: d },
      (_, bucket) => vacant.slice(bucket * k, (bucket + 1) * k).filter(Boolean).length,
    );
    if (vacant.includes(true)) return own[vacant.indexOf(true, k * room.indexOf(Math.max(...room)))];
    return own[kicks === maxKicks ? 0 : this.victim(mover, kicks, from)];
  }

  walk(item) {
    const { owners, candidates } = this;
    const { d, k, strategy, maxKicks } = this.setup;
    for (let [kicks, mover, from] = [0, { item, bucket: 0 }, -1]; ; kicks++) {
      if (["blind-walk", "labels", "emptier-bucket"].includes(strategy)) {
        const slot = this.chosenSlot(mover, kicks, from);
        const isVacant = !owners[slot];
        from = slot;
        if (!isVacant && (kicks === maxKicks || this.isOutOfProbes)) return [mover.item, kicks];
        [owners[slot], mover] = [mover, owners[slot]];
        if (isVacant) return [-1, kicks];
        continue;
      }
      const seesAll = strategy.endsWith("walk") || (strategy === "round-robin" && kicks === 0);
      const vacant = candidates[mover.item].findIndex(
        (slot, index) =>
          (seesAll || Math.floor(index / k) === mover.bucket) && !this.isOutOfProbes && this.isVacant(slot),
      );
      if (vacant >= 0) {
        owners[candidates[mover.item][vacant]] = { ...mover, bucket: Math.floor(vacant / k) };
        return [-1, kicks];
      }
      if (kicks === maxKicks || this.isOutOfProbes) return [mover.item, kicks];
      from = candidates[mover.item][this.victim(mover, kicks, from)];
      [owners[from], mover] = [mover, { item: owners[from].item, bucket: (owners[from].bucket + 1) % d }];
    }
  }
}
