import { abridge } from "../../../support/wording.js";

const NAMED_LINES = 3;

/** The lines of a file that hold something, but no item. The user hears of each kind. */
export class Skipped {
  private readonly kinds = new Map<string, { count: number; first: number[] }>();

  /** `kind` follows "skipped line 3 as". */
  add(kind: string, line: number): void {
    const found = this.kinds.get(kind) ?? { count: 0, first: [] };
    this.kinds.set(kind, found);
    if (++found.count <= NAMED_LINES) found.first.push(line);
  }

  get notes(): string[] {
    return [...this.kinds].map(
      ([kind, { count, first }]) => `skipped ${count > 1 ? "lines" : "line"} ${abridge(first, count)} as ${kind}`,
    );
  }
}
