// Decides where a command's table and figure go. Each function checks the flags at once, and returns one that writes
// later.

import { fstatSync } from "node:fs";
import { extname } from "node:path";
import { columnsIn, splitList } from "../../request/lists.js";
import { refuse } from "../../request/numbers.js";
import type { Choices } from "../../results/figures/figure.js";
import { CSV, FORMATS, type Format, TEXT } from "../../results/formats/index.js";
import type { Results } from "../../results/read/layout.js";
import type { Columns } from "../../results/rows/columns.js";
import type { OutputTable } from "../../results/rows/output-table.js";
import { UsageError } from "../../support/errors.js";
import { suggest } from "../../support/suggest.js";
import type { Notes } from "../stderr.js";
import { checkWritable } from "./checks.js";
import { destinationOf } from "./destination.js";
import { writeFile, writeStdout } from "./write.js";

export interface OutputOptions {
  format?: string;
  out?: string[];
  columns?: string;
  brief?: boolean;
}

export type Printer = (table: OutputTable) => Promise<void>;
export type Plotter = (results: Results[]) => Promise<void>;

const FIGURE_EXTENSIONS = [".svg", ".png"];

function formatNamed(name: string): Format {
  const spelling = name.toLowerCase();
  const format = FORMATS.find((each) => each.name === spelling || each.extensions.includes(`.${spelling}`));
  const names = FORMATS.map((each) => each.name);
  return format ?? refuse("--format", name, `is unknown; ${suggest(name, names)}`);
}

function chooseColumns(text: string, columns: Columns): Columns {
  const entries = columnsIn(text).map((name, index) => {
    if (Object.hasOwn(columns, name)) return [name, columns[name]];
    return refuse(
      "--columns",
      splitList(text)[index],
      `is no column of this output; ${suggest(name, Object.keys(columns))}`,
    );
  });
  return Object.fromEntries(entries);
}

/** Shows progress only for a file. Output to a terminal or a pipe may share the screen with the progress line. */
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

function stdoutPrinter({ render }: Format, notes: Notes): Printer {
  const { isTTY, columns } = process.stdout;
  const file = fstatSync(1).isFile() ? "the output" : undefined;
  return (table) => writeStdout(announced(render(table, (isTTY && columns) || undefined), file, notes));
}

/** `named` is the format of --format. It applies if the extension names none, and always if it `overrides`. */
function formatFor(path: string, named: Format | undefined, overrides: boolean): Format | undefined {
  if (path === "-") return named ?? (process.stdout.isTTY ? TEXT : CSV);
  const implied = FORMATS.find(({ extensions }) => extensions.includes(extname(path).toLowerCase()));
  return overrides ? (named ?? implied) : (implied ?? named);
}

export function filePrinter(flag: string, path: string, notes: Notes, named?: Format, overrides = true): Printer {
  const chosen = formatFor(path, named, overrides);
  if (path === "-") return stdoutPrinter(chosen ?? CSV, notes);
  const extension = extname(path).toLowerCase();
  if (FIGURE_EXTENSIONS.includes(extension))
    refuse(flag, path, "names a figure, but takes a table; draw with --plot or plot");
  checkWritable(flag, path);
  if (!chosen && extension !== "") {
    const known = FORMATS.map(({ extensions }) => extensions[0]).join(", ");
    notes.add(`${flag} ${path} gets CSV, since ${extension} is none of ${known}; end it in .csv, or give --format`);
  }
  const file = destinationOf(path).kind === "file" ? path : undefined;
  return (table) => writeFile(path, announced((chosen ?? CSV).render(table), file, notes));
}

/** Runs them all, so that one output which fails does not cost the others. Then throws the first error. */
export async function attemptAll(writes: (() => Promise<void> | undefined)[]): Promise<void> {
  const errors: unknown[] = [];
  for (const write of writes) await write()?.catch((error) => errors.push(error));
  if (errors.length > 0) throw errors[0];
}

/** `all` are the columns that the table will have. */
export function preparePrinter(options: OutputOptions, all: Columns, notes: Notes): Printer {
  const { format, out = ["-"], columns, brief: isBrief } = options;
  const named = format === undefined ? undefined : formatNamed(format);
  const chosen = columns === undefined ? undefined : { columns: chooseColumns(columns, all), isChosen: true };
  if (isBrief && chosen) throw new UsageError("--brief and --columns both choose the columns; give only one");
  if (isBrief && !out.some((path) => formatFor(path, named, out.length === 1)?.canBeBrief))
    throw new UsageError(
      "--brief is for people, and CSV and JSON keep every column; add --format markdown, or --out with .md",
    );
  const printers = out.map((path) => filePrinter("--out", path, notes, named, out.length === 1));
  return (table) => attemptAll(printers.map((print) => () => print({ ...table, ...chosen, isBrief })));
}

export function preparePlotter(flag: string, paths: string[], notes: Notes, choices: Choices = {}): Plotter {
  const isSvg = (path: string): boolean => extname(path).toLowerCase() === ".svg";
  for (const path of paths) {
    const asPdf = /\.pdf$/i.test(path) ? "; rsvg-convert -f pdf turns the SVG into a PDF" : "";
    if (!FIGURE_EXTENSIONS.includes(extname(path).toLowerCase()))
      refuse(flag, path, `is not a figure's name; end it in .svg or .png${asPdf}`);
    checkWritable(flag, path);
  }
  return async (results) => {
    notes.onStatus({ what: `drawing ${paths.join(", ")}` });
    const svg = await (await import("../../questions/results.js")).drawResults(results, choices);
    const { svgToPng } = await import("../../results/figures/draw.js");
    await attemptAll(
      paths.map((path) => async () => writeFile(path, [isSvg(path) ? svg : await svgToPng(svg, choices.width)])),
    );
  };
}
