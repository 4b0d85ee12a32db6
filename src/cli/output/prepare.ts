// Where a command's table and figure go.

import { fstatSync } from "node:fs";
import { extname } from "node:path";
import { suggest } from "../../model/suggest.js";
import type { Results } from "../../read/layout.js";
import { refuse } from "../../request/numbers.js";
import { CSV, FORMATS, type Format, TEXT } from "../../table/formats/index.js";
import type { Table } from "../../table/table.js";
import type { Notes } from "../stderr.js";
import { checkWritable } from "./checks.js";
import { destinationOf } from "./destination.js";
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

/** A file's progress is shown. A terminal or a pipe shows its own, and may share the screen. */
function* announced(chunks: Iterable<string>, file: string | undefined, notes: Notes): Generator<string> {
  notes.hideStatus();
  let [length, reported] = [0, 0];
  for (const chunk of chunks) {
    length += chunk.length;
    if (file && length > reported + 1e6) {
      reported = length;
      notes.onStatus({ what: `writing ${file}: ${Math.floor(length / 1e6)} MB` });
    }
    yield chunk;
  }
}

/** Checks the flags now, and returns what prints later. */
export function preparePrinter({ format, out }: OutputOptions, notes: Notes, flag = "--out"): Printer {
  const named = format === undefined ? undefined : formatNamed(format);
  if (out === undefined || out === "-") {
    const { isTTY, columns } = process.stdout;
    const { render } = named ?? (isTTY ? TEXT : CSV);
    const file = fstatSync(1).isFile() ? "the output" : undefined;
    return (table) => writeStdout(announced(render(table, (isTTY && columns) || undefined), file, notes));
  }
  const extension = extname(out).toLowerCase();
  if (FIGURE_EXTENSIONS.includes(extension))
    refuse(flag, out, "names a figure, but takes a table; draw with --plot or plot");
  checkWritable(flag, out);
  const chosen = named ?? FORMATS.find(({ extensions }) => extensions.includes(extension));
  if (!chosen && extension !== "") {
    const known = FORMATS.map(({ extensions }) => extensions[0]).join(", ");
    notes.add(`${flag} ${out} gets CSV, since ${extension} is none of ${known}; end it in .csv, or give --format`);
  }
  const file = destinationOf(out).kind === "file" ? out : undefined;
  return (table) => writeFile(out, announced((chosen ?? CSV).render(table), file, notes));
}

export function preparePlotter(flag: string, path: string, notes: Notes): Plotter {
  const extension = extname(path).toLowerCase();
  if (!FIGURE_EXTENSIONS.includes(extension)) refuse(flag, path, "is not a figure's name; end it in .svg or .png");
  checkWritable(flag, path);
  return async (results) => {
    notes.onStatus({ what: `drawing ${path}` });
    const svg = await (await import("../../questions/results.js")).drawResults(results);
    const { svgToPng } = await import("../../figures/draw.js");
    await writeFile(path, [extension === ".svg" ? svg : await svgToPng(svg)]);
  };
}
