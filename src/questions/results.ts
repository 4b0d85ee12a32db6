// Reading and drawing the results of whichever question they come from.

import type { Figure } from "../figures/panel.js";
import type { Notify } from "../model/errors.js";
import type { Watcher } from "../model/status.js";
import type { Layout, Results } from "../read/layout.js";
import { readLines, sourceName } from "../read/source.js";
import type { Runner } from "../run/runner.js";
import type { Row } from "../table/table.js";
import { QUESTIONS, questionOf } from "./index.js";
import type { Context } from "./question.js";

export async function allLayouts(): Promise<Layout[]> {
  return (await Promise.all(QUESTIONS.map((question) => question.layouts?.() ?? []))).flat();
}

export async function readResults(path: string, notify: Notify, watcher?: Watcher): Promise<Results> {
  const { parseResults } = await import("../read/results.js");
  return parseResults(sourceName(path), readLines(path, watcher), await allLayouts(), notify);
}

export function contextOf(runner: Runner, notify: Notify): Context {
  return { runner, read: (path) => readResults(path, notify, runner.options) };
}

/** One figure, with the panels of all the results side by side. */
export async function drawResults(results: { command: string; rows: Row[] }[]): Promise<string> {
  const figures = await Promise.all(results.map(({ command }) => questionOf(command).figure?.() as Promise<Figure>));
  const { drawSvg } = await import("../figures/draw.js");
  return drawSvg(results.flatMap(({ rows }, index) => figures[index](rows)));
}
