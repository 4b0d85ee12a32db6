import { SETTING_NAMES, settingOf } from "../../model/settings.js";
import { isWalk, type Strategy } from "../../model/strategies.js";
import { type Columns, TEXT } from "../rows/columns.js";
import type { Row } from "../rows/output-table.js";
import { SETTING_KEYS } from "../rows/setting-columns.js";
import { AMBIGUOUS, CellReader, Complaint } from "./cells.js";
import type { Layout, Results } from "./layout.js";
import type { RawCell, Sheet } from "./sheet.js";
import { fault } from "./source.js";
import { TrialGroups } from "./trials.js";

/** No command writes more summary rows than this. Single trials do not count, since they are not kept as rows. */
const MAX_ROWS = 1_000_000;
/** Settings that every table has. A blank among them would silently make a configuration of its own. */
const ALWAYS_SET = SETTING_KEYS.filter(
  (key, index) => key !== "seed" && settingOf(SETTING_NAMES[index]).default !== null,
);

/** Turns the records of one file into results, keeping no more than their summary needs. */
export class Collector implements Sheet {
  readonly known: Columns;
  private readonly reader = new CellReader();
  private layout: Layout | undefined;
  private groups: TrialGroups | undefined;
  private readonly rows: Row[] = [];
  private columns: string[] = [];
  private headerLine = 1;
  /** The previous record and its row. Most cells repeat the one above them, and need not be read again. */
  private above: RawCell[] = [];
  private row: Row = {};
  /** These records cannot be read until a later cell shows which decimal mark the file uses. */
  private waiting: [cells: RawCell[], line: number][] = [];
  /**
   * Some columns must be blank in all rows or in none. This has the first blank line of each, and whether any is
   * filled.
   */
  private readonly blanks = new Map<string, { line?: number; isFilled?: boolean }>();

  constructor(
    readonly name: string,
    private readonly layouts: Layout[],
  ) {
    this.known = Object.assign({ verdict: TEXT }, ...layouts.map(({ columns }) => columns));
  }

  header(columns: string[], line: number): void {
    this.flush();
    const ranked = this.layouts.toSorted((a, b) => (b.rank ?? 0) - (a.rank ?? 0) || b.marks.length - a.marks.length);
    const layout = ranked.find(({ marks }) => marks.every((column) => columns.includes(column))) ?? this.layouts[0];
    if (columns.includes("verdict")) {
      throw fault(this.name, line, "these are verdicts, with nothing to fit or draw; give measurements");
    }
    const missing = ["variant", "d", "k", ...layout.required].filter((column) => !columns.includes(column));
    if (missing.length > 0) {
      const [which, it] = missing.length > 1 ? ["are no columns", "them"] : ["is no column", "it"];
      throw fault(this.name, line, `there ${which} ${missing.join(", ")}; restore ${it}, or save the results again`);
    }
    if (this.layout && this.layout !== layout)
      throw fault(this.name, line, "other results begin here; give them a file of their own");
    this.groups ??= layout.trials && new TrialGroups(layout.trials);
    Object.assign(this, { layout, columns, headerLine: line, above: [], row: {} });
  }

  record(cells: RawCell[], line: number): void {
    const { reader, columns, above } = this;
    for (let index = 0; !reader.mark && index < cells.length; index++) {
      if (cells[index] !== above[index]) reader.learnMark(this.known[columns[index]], cells[index]);
    }
    if (reader.mark && this.waiting.length > 0) this.flush();
    if (this.waiting.length > 0 || !this.take(cells, line, true)) this.waiting.push([cells, line]);
  }

  results(): Results {
    this.flush();
    const rows = this.groups?.summaries() ?? this.rows;
    if (!this.layout || rows.length === 0)
      throw fault(this.name, this.headerLine, "there are no rows; give a file with results");
    for (const [column, { line, isFilled }] of this.blanks) {
      if (line && isFilled)
        throw fault(this.name, line, `${column} is empty, unlike in other rows; fill it in, or remove the row`);
    }
    return { command: this.layout.command, rows, name: this.name };
  }

  private flush(): void {
    for (const [cells, line] of this.waiting.splice(0)) this.take(cells, line, false);
  }

  /** Returns false if the record has to wait for the decimal mark. */
  private take(cells: RawCell[], line: number, canWait: boolean): boolean {
    const { columns, above, row, groups } = this;
    const layout = this.layout as Layout;
    for (let index = 0; index < cells.length; index++) {
      if (cells[index] === above[index]) continue;
      const name = columns[index];
      let cell = this.reader.read(layout.columns[name] ?? this.known[name], cells[index]);
      if (cell === AMBIGUOUS && canWait) return false;
      if (cell === null && ["variant", "d", "k", ...layout.required].includes(name)) {
        cell = new Complaint("is empty; fill it in, or remove the row");
      }
      if (cell instanceof Complaint) {
        const shown = JSON.stringify(`${cells[index] ?? ""}`.trim().slice(0, 40));
        throw fault(this.name, line, `${name} ${shown} ${cell.text}`);
      }
      above[index] = cells[index];
      row[name] = cell;
      if (name === "trial" || name === layout.trials?.value) continue;
      groups?.noteChange(name);
      if (ALWAYS_SET.includes(name) && layout.command !== "fit") {
        const found = this.blanks.get(name);
        this.blanks.set(name, cell === null ? { line, ...found } : { ...found, isFilled: true });
      }
    }
    if (row.max_kicks === null && isWalk((row.strategy ?? "exact") as Strategy)) {
      throw fault(this.name, line, "max_kicks is empty, but a walk always has a limit; fill it in, or remove the row");
    }
    if (groups) groups.add(row);
    else if (this.rows.push({ ...row }) > MAX_ROWS)
      throw fault(this.name, line, `there are over ${MAX_ROWS} rows; give fewer`);
    return true;
  }
}
