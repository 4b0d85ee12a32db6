// Reads and draws results, whichever question they come from.
import type { Choices, Figure } from "../results/figures/figure.js";
import type { Layout, Results } from "../results/read/layout.js";
import { readLines, type Source, sourceName } from "../results/read/source.js";
import { aboutColumn, TrialGroups } from "../results/read/trials.js";
import type { OutputTable, Row } from "../results/rows/output-table.js";
import type { Runner } from "../simulation/run/runner.js";
import type { Notify } from "../support/errors.js";
import type { Watcher } from "../support/status.js";
import { QUESTIONS, questionOf } from "./index.js";
import type { Context } from "./question.js";

export async function allLayouts(): Promise<Layout[]> {
  return (await Promise.all(QUESTIONS.map((question) => question.layouts?.() ?? []))).flat();
}

/** Single trials are summarised by `column` if they have it, and else by their question's usual column. */
export async function readResults(
  source: Source,
  notify: Notify,
  watcher?: Watcher,
  column?: string,
): Promise<Results> {
  const { parseResults } = await import("../results/read/results.js");
  const layouts = (await allLayouts()).map((layout) => aboutColumn(layout, column));
  return parseResults(sourceName(source), readLines(source, watcher), layouts, notify);
}

export function contextOf(runner: Runner, notify: Notify): Context {
  return { runner, read: (source) => readResults(source, notify, runner.options) };
}

/** Adds to the summary's rows the spread of their trials, which a figure shows. */
export async function withSpread(command: string, rows: Row[], trials: OutputTable): Promise<Row[]> {
  const layout = (await questionOf(command).layouts?.())?.find((each) => each.trials);
  const groups = new TrialGroups(layout?.trials as NonNullable<Layout["trials"]>);
  for (const row of trials.rows) groups.add(row, true);
  const spreads = groups.summaries();
  return rows.map((row, index) => ({ ...spreads[index], ...row }));
}

/** One figure, with the panels of all the results side by side. */
export async function drawResults(results: Results[], choices: Choices = {}): Promise<string> {
  const figures = await Promise.all(results.map(({ command }) => questionOf(command).figure?.() as Promise<Figure>));
  const { panelsOf } = await import("../results/figures/panels.js");
  const panels = panelsOf(
    results.map((each, index) => ({ ...each, figure: figures[index] })),
    choices,
  );
  return (await import("../results/figures/draw.js")).drawSvg(panels, choices);
}
