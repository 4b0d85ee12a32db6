// report.html: one file that needs nothing else.

import { VERSION } from "../model/version.js";
import { commandLine, flagWords } from "../request/shell.js";
import { display, NUMBER } from "../table/columns.js";
import { condense } from "../table/condense.js";
import { type Finding, failuresFirst, type Outcome, seedsOf } from "./outcome.js";
import { STYLE } from "./style.js";
import type { Verdict } from "./verdicts.js";

export interface Figure {
  name: string;
  findings: Finding[];
  svg: string;
}

class Markup {
  constructor(readonly text: string) {}
}

type Content = string | number | null | Markup | Content[];

function spell(content: Content): string {
  if (content instanceof Markup) return content.text;
  if (Array.isArray(content)) return content.map(spell).join("");
  return String(content ?? "").replace(/[&<>"']/g, (char) => `&#${char.charCodeAt(0)};`);
}

/** Escapes all that is put into it, so that text can never become markup. */
function html(pieces: TemplateStringsArray, ...contents: Content[]): Markup {
  return new Markup(pieces.map((piece, index) => piece + spell(contents[index] ?? "")).join(""));
}

const SIGNS: Record<Verdict["relation"], string> = { equals: "", "at most": "≤ ", "at least": "≥ ", above: "> " };

function verdictRow({ claim, paper, measured, tolerance, verdict, note, section, relation, reason }: Verdict): Markup {
  return html`<tr><td class="verdict ${verdict}">${verdict}</td>
<td class="claim">${claim}<small>${section && `${section}. `}${note} Tolerance: ${reason}</small></td>
<td class="number" data-name="paper">${SIGNS[relation]}${display(NUMBER, paper)}</td>
<td class="number" data-name="measured">${display(NUMBER, measured)}</td>
<td class="number" data-name="tolerance">${display(NUMBER, tolerance)}</td></tr>\n`;
}

function remake(words: string[]): Markup {
  return html`<pre>${commandLine(words)}</pre>`;
}

function figureSection({ name, findings, svg }: Figure): Markup {
  const titles = findings.map(({ experiment }) => experiment.title).join("; ");
  const files = findings.map(({ experiment }) => `${experiment.name}.csv`);
  return html`<h3>${name}: ${titles}</h3>
<div class="scroll"><img alt="${titles}" src="data:image/svg+xml;base64,${Buffer.from(svg).toString("base64")}"></div>
${remake(["plot", ...files, "--out", `${name}.svg`])}\n`;
}

function tableSection({ experiment, summary }: Finding): Markup {
  const { caption, widths } = condense(summary);
  const columns = [...widths.keys()];
  const align = (column: string): string => (summary.columns[column].type === "text" ? "text" : "number");
  const rows = summary.rows.map(
    (row) =>
      html`<tr>${columns.map((name) => html`<td class="${align(name)}">${display(summary.columns[name], row[name])}</td>`)}</tr>\n`,
  );
  return html`<h3>${experiment.title}</h3>
${remake([experiment.command, ...flagWords(experiment.flags), "--out", `${experiment.name}.csv`])}
${(summary.notes ?? []).map((note) => html`<p class="note">${note}</p>`)}
<details><summary>${rows.length} ${rows.length === 1 ? "row" : "rows"}: ${caption}</summary><div class="scroll"><table class="data">
<thead><tr>${columns.map((name) => html`<th class="${align(name)}">${name}</th>`)}</tr></thead>
<tbody>\n${rows}</tbody></table></div></details>\n`;
}

export function htmlReport(outcome: Outcome, figures: Figure[]): string {
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<title>cuckoo-pages: ${outcome.headline}</title>
<style>${new Markup(STYLE)}</style>
</head>
<body>
<h1 class="${outcome.passed ? "pass" : "fail"}">${outcome.headline}</h1>
<p>Cuckoo hashing with pages, measured by cuckoo-pages ${VERSION} with seed ${seedsOf(outcome)}.</p>
${remake([...outcome.words, "--out", "results"])}
<h2>Verdicts</h2>
<table class="verdicts">
<thead><tr><th>verdict</th><th>claim</th><th class="number">paper</th><th class="number">measured</th><th class="number">tolerance</th></tr></thead>
<tbody>\n${failuresFirst(outcome.verdicts).map(verdictRow)}</tbody></table>
${figures.length > 0 ? html`<h2>Figures</h2>\n${figures.map(figureSection)}` : null}
<h2>Tables</h2>
${outcome.findings.map(tableSection)}
</body>
</html>
`.text;
}
