// Counts what the inserts of a rule look at.

import type { Kernel } from "./load-kernel.js";

const LAST_STAMP = 0xffff;

/** Each slot and each page remembers the last insert that looked at it, by a stamp that wraps round. */
export class ProbeCounter {
  probes = 0;
  pages = 0;
  private readonly slotStamps: Uint16Array;
  private readonly pageStamps: Uint16Array;
  /** The stamps are cleared at the first count, so that a table which counts nothing never touches their memory. */
  private stamp = LAST_STAMP;

  /** The stamps borrow the memory of the kernel's queue, which a rule does not use. */
  constructor(
    kernel: Kernel,
    n: number,
    private readonly t: number,
    private readonly maxProbes: number,
  ) {
    const stamps = new Uint16Array(kernel.memory.buffer, kernel.queue.value >>> 0, n + Math.ceil(n / t));
    this.slotStamps = stamps.subarray(0, n);
    this.pageStamps = stamps.subarray(n);
  }

  beginInsert(): void {
    this.probes = 0;
    this.pages = 0;
    if (++this.stamp <= LAST_STAMP) return;
    this.slotStamps.fill(0);
    this.pageStamps.fill(0);
    this.stamp = 1;
  }

  look(slot: number): void {
    // A look past the limit would never have been made, so its page does not count.
    if (++this.probes > this.maxProbes) return;
    const page = (slot / this.t) | 0;
    this.pages += +(this.pageStamps[page] !== this.stamp);
    this.pageStamps[page] = this.stamp;
    this.slotStamps[slot] = this.stamp;
  }

  /** Taking a slot reads it, so that counts as a probe unless the rule has looked at what the slot now holds. */
  take(slot: number): void {
    if (this.slotStamps[slot] !== this.stamp) this.look(slot);
    this.slotStamps[slot] = 0;
  }
}
