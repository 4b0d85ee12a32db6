// Reading and drawing the results of whichever question they come from.
import type { Figure } from "../figures/panel.js";
import type { Layout, Results } from "../read/layout.js";
import { readResults } from "../read/results.js";
import type { Row } from "../table/table.js";
import { QUESTIONS, questionOf } from "./index.js";

export async function allLayouts(): Promise<Layout[]> {
  return (await Promise.all(QUESTIONS.map((question) => question.layouts?.() ?? []))).flat();
}

export async function readAnyResults(path: string): Promise<Results> {
  return readResults(path, await allLayouts());
}

/** One figure, with the panels of all the results side by side. */
export async function drawResults(results: { command: string; rows: Row[] }[]): Promise<string> {
  const figures = await Promise.all(results.map(({ command }) => questionOf(command).figure?.() as Promise<Figure>));
  const { drawSvg } = await import("../figures/draw.js");
  return drawSvg(results.flatMap(({ rows }, index) => figures[index](rows)));
}
