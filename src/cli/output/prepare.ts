// Where a command's table and figure go.

import { extname } from "node:path";
import type { Notify } from "../../model/errors.js";
import { suggest } from "../../model/suggest.js";
import type { Results } from "../../read/layout.js";
import { refuse } from "../../request/numbers.js";
import { CSV, FORMATS, type Format, TEXT } from "../../table/formats/index.js";
import type { Table } from "../../table/table.js";
import { checkWritable } from "./checks.js";
import { writeFile, writeStdout } from "./write.js";

export interface OutputOptions {
  format?: string;
  out?: string;
  quiet?: boolean;
}

export type Printer = (table: Table) => Promise<void>;
export type Plotter = (results: Results[]) => Promise<void>;

const FIGURE_EXTENSIONS = [".svg", ".png"];

function formatNamed(name: string): Format {
  const spelling = name.toLowerCase();
  const format = FORMATS.find((each) => each.name === spelling || each.extensions.includes(`.${spelling}`));
  return (
    format ??
    refuse(
      "--format",
      name,
      `is unknown; ${suggest(
        name,
        FORMATS.map((each) => each.name),
      )}`,
    )
  );
}

/** Checks the flags now, and returns what prints later. */
export function preparePrinter({ format, out }: OutputOptions, notify: Notify, flag = "--out"): Printer {
  const named = format === undefined ? undefined : formatNamed(format);
  if (out === undefined || out === "-") {
    const { isTTY, columns } = process.stdout;
    return (table) => writeStdout((named ?? (isTTY ? TEXT : CSV)).render(table, (isTTY && columns) || undefined));
  }
  const extension = extname(out).toLowerCase();
  if (FIGURE_EXTENSIONS.includes(extension))
    refuse(flag, out, "names a figure, but takes a table; draw with --plot or plot");
  checkWritable(flag, out);
  const chosen = named ?? FORMATS.find(({ extensions }) => extensions.includes(extension));
  if (!chosen && extension !== "") {
    const known = FORMATS.map(({ extensions }) => extensions[0]).join(", ");
    notify(`${flag} ${out} gets CSV, since ${extension} is none of ${known}; end it in .csv, or give --format`);
  }
  return (table) => writeFile(out, (chosen ?? CSV).render(table));
}

export function preparePlotter(flag: string, path: string): Plotter {
  const extension = extname(path).toLowerCase();
  if (!FIGURE_EXTENSIONS.includes(extension)) refuse(flag, path, "is not a figure's name; end it in .svg or .png");
  checkWritable(flag, path);
  return async (results) => {
    const svg = await (await import("../../questions/results.js")).drawResults(results);
    const { svgToPng } = await import("../../figures/draw.js");
    await writeFile(path, [extension === ".svg" ? svg : await svgToPng(svg)]);
  };
}
