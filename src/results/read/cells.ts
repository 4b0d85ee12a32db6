// Turns the raw cells of a results file into checked values.
import { isModule } from "../../model/module-names.js";
import { spelled } from "../../model/patterns.js";
import { patternsIn, plainSpelling } from "../../model/variants.js";
import { suggest } from "../../support/suggest.js";
import type { Cell } from "../rows/cells.js";
import type { Column } from "../rows/columns.js";
import { type DecimalMark, markShownBy, readNumber } from "./numbers.js";
import type { RawCell } from "./sheet.js";

/** How R, pandas and spreadsheets write an empty cell. */
const EMPTY = /^(|na|n\/a|#n\/a|nan|null|none)$/i;
const WHOLE = /^\d+$/;
const DECIMAL = /^\d+\.\d+$/;

/** Says what is wrong with a cell. */
export class Complaint {
  constructor(readonly text: string) {}
}

/** The complaint about a cell such as 16.000, which can be read once a later one has shown the decimal mark. */
export const AMBIGUOUS = new Complaint("could be a decimal or thousands; remove the digit grouping");

/** Reads the cells of one file. A file has one decimal mark, which is learnt from the first cell that shows it. */
export class CellReader {
  mark: DecimalMark | undefined;

  learnMark(column: Column, raw: RawCell): void {
    if (typeof raw === "string" && column.type !== "text" && !WHOLE.test(raw)) this.mark ??= markShownBy(raw.trim());
  }

  read(column: Column, raw: RawCell): Cell | Complaint {
    if (typeof raw === "number" && column.type !== "text") return checked(column, raw);
    const text = String(raw ?? "").trim();
    if (column.type === "text") return readWord(column, text);
    if (WHOLE.test(text) || (this.mark === "." && DECIMAL.test(text))) return checked(column, Number(text));
    if (EMPTY.test(text)) return null;
    if (text.toLowerCase() === column.word) return column.word;
    const { mark } = this;
    const [value, other] = [readNumber(text, mark ?? "."), readNumber(text, mark === "," ? "." : ",")];
    if (Number.isNaN(value) && !Number.isNaN(other)) {
      return new Complaint(`does not use "${mark}" for decimals as earlier cells do; use one mark throughout`);
    }
    return !mark && !Number.isNaN(other) && value !== other ? AMBIGUOUS : checked(column, value);
  }
}

function readWord({ choices, takesPatterns, takesModules }: Column, text: string): Cell | Complaint {
  if (text === "" || (choices && EMPTY.test(text))) return null;
  if (!choices || (takesModules && isModule(text))) return text;
  const own = takesPatterns && patternsIn(text);
  if (own) return "fault" in own ? new Complaint(own.fault) : spelled(own);
  const spelling = plainSpelling(text);
  return choices.includes(spelling) ? spelling : new Complaint(`is unknown; ${suggest(spelling, choices)}`);
}

function checked({ type, least = 0 }: Column, value: number): number | Complaint {
  if (!Number.isFinite(value)) return new Complaint("is not a number; mend that cell");
  if (type === "fraction" && (value < 0 || value > 1)) {
    return new Complaint("is not from 0 to 1; write a percentage with its % sign");
  }
  const isWrong = type === "count" && (value < least || !Number.isInteger(value));
  return isWrong ? new Complaint(`is not a whole number from ${least} up; mend that cell`) : value;
}
