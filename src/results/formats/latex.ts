// Writes a booktabs tabular that fits the text of an `article`, with the settings that vary and the answer.

import { groupBy, sum } from "../../support/collections.js";
import { abridge } from "../../support/wording.js";
import type { Field } from "../rows/condense.js";
import { condense, foldIntervals, hiddenColumns, withoutSpares } from "../rows/condense.js";
import type { OutputTable, Row } from "../rows/output-table.js";
import { forPeople } from "../rows/output-table.js";
import { SETTING_COLUMNS } from "../rows/setting-columns.js";
import { headingOf } from "./headings.js";
import type { Typeset } from "./latex-text.js";
import { typesetNumber, typesetText } from "./latex-text.js";

/** The width of an article's text is 345 pt, of which a paragraph's indent takes 15. */
const MOST_POINTS = 330;
/** The space between two columns. There is none at the table's edges. */
const GAP = 12;
/** A table that is too wide even without its least useful columns gets these smaller types, of these relative widths. */
const SIZES: [command: string, share: number][] = [
  ["", 1],
  ["\\footnotesize", 0.86],
  ["\\scriptsize", 0.81],
];
/** A long text is cut, but to no fewer characters than this. */
const SHORTEST_TEXT = 16;

function typesetHeading({ heading }: Field): Typeset {
  const words = typesetText(headingOf(heading));
  return /^[a-z]$/.test(heading) ? { ...words, source: `$${heading}$` } : words;
}

class Tabular {
  /** The most characters that each text column shows. */
  private readonly cuts = new Map<Field, number>();
  private readonly widths = new Map<Field, number>();

  constructor(private readonly rows: Iterable<Row>) {}

  cell(field: Field, row: Row): Typeset {
    const text = field.textOf(row);
    if (!field.isText || /^2\^-[\d.]+$|^[\d.]+e-\d+$/.test(text)) return typesetNumber(text);
    const length = this.cuts.get(field) ?? Infinity;
    return typesetText(text.length > length ? `${text.slice(0, length - 1)}…` : text);
  }

  /** The width of the fields side by side, in a type that is `share` of the usual. */
  pointsOf(fields: Field[], share = 1): number {
    return share * sum(fields.map((field) => this.widthOf(field))) + (share < 1 ? GAP / 2 : GAP) * (fields.length - 1);
  }

  /** Cuts the longest texts until the fields fit, or all are short. Returns the fields that were cut. */
  cutToFit(fields: Field[], share: number): Field[] {
    const lengthOf = (field: Field): number => this.cuts.get(field) ?? field.width;
    while (this.pointsOf(fields, share) > MOST_POINTS) {
      const [longest] = fields.filter(({ isText }) => isText).sort((a, b) => lengthOf(b) - lengthOf(a));
      if (!longest || lengthOf(longest) <= SHORTEST_TEXT) break;
      this.cuts.set(longest, Math.max(SHORTEST_TEXT, Math.floor(0.9 * lengthOf(longest))));
      this.widths.delete(longest);
    }
    return fields.filter((field) => this.cuts.has(field));
  }

  private widthOf(field: Field): number {
    let width = this.widths.get(field);
    if (width !== undefined) return width;
    width = typesetHeading(field).points;
    for (const row of this.rows) width = Math.max(width, this.cell(field, row).points);
    this.widths.set(field, width);
    return width;
  }
}

/** In a CSV the newer settings come last, which a reader of a paper would not expect. */
function settingsFirst(fields: Field[]): Field[] {
  const isAnswer = ({ heading }: Field): number => Number(!(heading in SETTING_COLUMNS));
  return fields.toSorted((a, b) => isAnswer(a) - isAnswer(b));
}

/** Narrows a table by steps that lose ever more: its least useful columns, the size of its type, long texts, and its last columns. */
function fitted(all: Field[], tabular: Tabular): { fields: Field[]; size: string; cut: Field[] } {
  const fields = withoutSpares(all, (some) => tabular.pointsOf(some) <= MOST_POINTS);
  const [size, share] =
    SIZES.find(([, each]) => tabular.pointsOf(fields, each) <= MOST_POINTS) ?? SIZES[SIZES.length - 1];
  const cut = tabular.cutToFit(fields, share);
  let { length } = fields;
  while (length > 1 && tabular.pointsOf(fields.slice(0, length), share) > MOST_POINTS) length--;
  return { fields: fields.slice(0, length), size, cut };
}

/** Says each of a column's texts once, with the rows that have it. */
function commentsOn(rows: Iterable<Row>, label: string, textOf: (row: Row) => string): string[] {
  const numbered = Array.from(rows, (row, index) => ({ text: textOf(row), number: index + 1 }));
  return groupBy(numbered, ({ text }) => text)
    .filter(([{ text }]) => text !== "")
    .map(
      (alike) =>
        `${label} of ${alike.length > 1 ? "rows" : "row"} ${abridge(alike.map(({ number }) => number))}: ${alike[0].text}`,
    );
}

export function* latex(whole: OutputTable): Generator<string> {
  const table = forPeople(whole);
  const tabular = new Tabular(table.rows);
  const { shared, fields: plain } = condense(table, true);
  const all = table.isChosen
    ? plain
    : settingsFirst(foldIntervals(table, plain)).filter(({ heading }) => heading !== "note");
  const { fields, size, cut } = table.isChosen ? { fields: all, size: "", cut: [] } : fitted(all, tabular);
  const hidden = hiddenColumns(table, all, fields);
  const others =
    table === whole
      ? []
      : Object.keys(whole.columns).filter((name) => !(name in SETTING_COLUMNS || name in table.columns));
  // A mean that is shown with its interval stands for three columns.
  const hasIntervals = fields.some(({ names }) => names.length === 3);
  const comments = [
    "needs \\usepackage{booktabs}",
    table.lead,
    shared.join("  "),
    hasIntervals && "Each mean is given with half of its 95% interval.",
    hidden.length > 0 && `No room for ${hidden.join(", ")}.`,
    others.length > 0 && `For other columns, give --columns some of ${others.join(", ")}.`,
    tabular.pointsOf(fields) > MOST_POINTS &&
      table.isChosen &&
      "These columns may be wider than the text of an article.",
    ...cut.flatMap((field) => commentsOn(table.rows, field.heading, field.textOf)),
    ...(table.isChosen || !whole.columns.note ? [] : commentsOn(whole.rows, "note", ({ note }) => `${note ?? ""}`)),
    ...(table.footer ?? []),
  ];
  for (const comment of comments) if (comment) yield `${comment.replace(/^/gm, "% ")}\n`;
  const line = (cells: Typeset[]): string => `${cells.map(({ source }) => source).join(" & ")} \\\\\n`;
  if (size) yield `{${size}\\setlength{\\tabcolsep}{${GAP / 4}pt}%\n`;
  yield `\\begin{tabular}{@{}${fields.map(({ isText }) => (isText ? "l" : "r")).join("") || "l"}@{}}\n\\toprule\n`;
  yield `${line(fields.map(typesetHeading))}\\midrule\n`;
  for (const row of table.rows) yield line(fields.map((field) => tabular.cell(field, row)));
  yield `\\bottomrule\n\\end{tabular}${size && "}"}\n`;
}
