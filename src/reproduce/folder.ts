// The files that `reproduce --out DIR` writes.

import { drawResults } from "../questions/results.js";
import { svgToPng } from "../results/figures/draw.js";
import { CSV } from "../results/formats/index.js";
import { escapeMarkdown, markdown } from "../results/formats/markdown.js";
import { groupBy } from "../support/collections.js";
import type { Notify } from "../support/errors.js";
import { UsageError } from "../support/errors.js";
import { VERSION } from "../support/version.js";
import { htmlReport, type Picture } from "./html.js";
import { failuresFirst, type Outcome, seedsOf } from "./outcome.js";
import { VERDICT_COLUMNS, verdictTable } from "./verdicts.js";

export type OutputFile = [name: string, contents: Iterable<string | Uint8Array>];

function claimsMarkdown(outcome: Outcome): string[] {
  const { verdict, claim, relation, paper, measured, tolerance, section, note } = VERDICT_COLUMNS;
  const columns = { verdict, claim, relation, paper, measured, tolerance, section, note };
  return [
    `## ${outcome.headline}\n\ncuckoo-pages ${VERSION}, seed ${escapeMarkdown(seedsOf(outcome))}.\n\n`,
    ...markdown({ columns, rows: failuresFirst(outcome.verdicts) }),
  ];
}

/** On a phone the report shows figures that were laid out for this many points. */
const PHONE_WIDTH = 270;

async function drawFigures(outcome: Outcome, notify: Notify): Promise<Picture[]> {
  const figures: Picture[] = [];
  for (const findings of groupBy(outcome.findings, ({ experiment }) => experiment.figure ?? "")) {
    const name = findings[0].experiment.figure;
    if (name === null) continue;
    const results = findings.map(({ experiment, summary }) => ({
      command: experiment.command,
      rows: summary.rows,
      name: experiment.title,
    }));
    try {
      figures.push({
        name,
        findings,
        svg: await drawResults(results),
        narrowSvg: await drawResults(results, { width: PHONE_WIDTH }),
      });
    } catch (error) {
      if (!(error instanceof UsageError)) throw error;
      notify(`left out ${name}: ${error.message}`);
    }
  }
  return figures.sort((a, b) => a.name.localeCompare(b.name, "en", { numeric: true }));
}

/** The data comes first, so that it is safe before any drawing starts. */
export async function* outputFiles(outcome: Outcome, notify: Notify): AsyncGenerator<OutputFile> {
  for (const { experiment, summary } of outcome.findings) yield [`${experiment.name}.csv`, CSV.render(summary)];
  yield ["claims.csv", CSV.render(verdictTable(outcome.verdicts))];
  yield ["claims.md", claimsMarkdown(outcome)];
  const figures = await drawFigures(outcome, notify);
  for (const { name, svg } of figures) {
    yield [`${name}.svg`, [svg]];
    yield [`${name}.png`, [await svgToPng(svg)]];
  }
  yield ["report.html", [htmlReport(outcome, figures)]];
}
