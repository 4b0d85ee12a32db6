import { UsageError } from "../model/errors.js";

/** A file's rows before their cells are understood. It has only the columns that we know. */
export interface Sheet {
  name: string;
  columns: string[];
  headerLine: number;
  records: { line: number; cells: (string | number | null)[] }[];
}

export function fault(name: string, line: number, message: string): UsageError {
  return new UsageError(`${name}:${line}: ${message}`);
}

/** "Load Mean" and "loadMean" are load_mean. */
export function columnName(heading: string): string {
  return heading
    .trim()
    .replace(/^"(.*)"$/, "$1")
    .replace(/([a-z])([A-Z])/g, "$1_$2")
    .replace(/[\s_-]+/g, "_")
    .toLowerCase();
}
