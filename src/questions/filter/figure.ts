// Bits per item against the false-positive rate, between a Bloom filter's and the least that any filter can take.

import { bloomBitsPerItem } from "../../math/theory/false-positives.js";
import { traitsNamed } from "../../model/variants.js";
import type { Drawing, Figure, Trace } from "../../results/figures/figure.js";
import { lineMarks, pointMarks } from "../../results/figures/marks.js";
import { type Mark, NO_SERIES } from "../../results/figures/panel.js";
import { asAsked, groupRows } from "../../results/rows/grouping.js";
import { numberIn, type Row } from "../../results/rows/output-table.js";
import { COLUMNS } from "./rows.js";

const RATE = "false_positive_rate";

/** Both reference lines are straight on a log scale, so their two ends are enough to draw them. */
function referenceMarks({ abscissa }: Trace): Mark[] {
  return abscissa.axis.domain.flatMap((end): Mark[] => {
    const x = Math.min(1, end);
    return [
      { series: NO_SERIES, role: "Bloom filter", x, y: bloomBitsPerItem(x) },
      { series: NO_SERIES, role: "floor: log₂(1/rate)", x, y: -Math.log2(x) },
    ];
  });
}

function drawingOf(y: string): Drawing {
  const heightOf = (row: Row): number | undefined => numberIn(row, y);
  return {
    ordinate: { title: COLUMNS[y]?.label ?? y, log: /^(fa|bytes|buckets|n$|items)/.test(y) },
    marks: (trace) => [
      ...(y === "bits_per_item" && trace.x === RATE ? referenceMarks(trace) : []),
      ...lineMarks(trace, heightOf, "guide"),
      ...pointMarks(trace, (row) => (row[y] === null ? undefined : { role: "calculated", y: Number(row[y]) })),
    ],
  };
}

function designOf({ variant, k, t, n, semi_sorted, expansion }: Row): string {
  const page = traitsNamed(variant)?.isAligned ? "" : `, t=${t === n ? "n" : t}`;
  const growth = typeof expansion === "number" ? `, expansion ${expansion}` : "";
  return `${variant}, k=${k}${page}${semi_sorted ? ", semi-sorted" : ""}${growth}`;
}

/**
 * `bits_per_item` describes the first sub-filter alone, but the rate describes them all, so the figure adds them up.
 */
function withAllSubFilters(row: Row): Row {
  return row.info_size ? { ...row, bits_per_item: (8 * Number(row.info_size)) / Number(row.items_stored) } : row;
}

/** If the items were sought, they differ in every row, and so cannot tell one curve from another. */
function hasSharedItems(rows: Row[]): boolean {
  return rows.length === 1 || groupRows(rows, ["items"]).length < rows.length;
}

export const FIGURE: Figure = {
  columns: COLUMNS,
  keys: (rows) => ["design", ...(hasSharedItems(rows) ? ["items"] : []), "failure_target"],
  // These settings were sought, or are already part of the design's name.
  without: ["n", "fingerprint", "variant", "k", "t"],
  across: [],
  usual: { x: RATE, series: "design" },
  prepare(rows) {
    const found = rows.filter((row) => row[RATE]).map(withAllSubFilters);
    return asAsked(found).map((row, index) => ({ ...row, n: found[index].n, design: designOf(found[index]) }));
  },
  drawing: (y = "bits_per_item") => drawingOf(y),
};
