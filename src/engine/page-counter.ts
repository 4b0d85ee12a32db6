import type { Geometry } from "../model/geometry.js";

/** Counts the distinct pages that one insert looks at. */
export class PageCounter {
  count = 0;
  private readonly pageSize: number;
  /** For each page, the last insert that looked at it, modulo 2^16. */
  private readonly stamps: Uint16Array;
  private stamp = 0;

  constructor({ n, t }: Geometry) {
    this.pageSize = t;
    this.stamps = new Uint16Array(n / t);
  }

  restart(): void {
    this.count = 0;
    if (++this.stamp <= 0xffff) return;
    this.stamps.fill(0);
    this.stamp = 1;
  }

  look(slot: number): void {
    const page = (slot / this.pageSize) | 0;
    if (this.stamps[page] !== this.stamp) this.count++;
    this.stamps[page] = this.stamp;
  }
}
