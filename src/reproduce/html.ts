// Writes report.html, which is one file that needs nothing else.
import { readFileSync } from "node:fs";
import { PAPER_VARIANTS } from "../model/variants.js";
import { commandLine, flagWords } from "../request/shell.js";
import { display, NUMBER } from "../results/rows/columns.js";
import { condense } from "../results/rows/condense.js";
import { groupBy } from "../support/collections.js";
import { VERSION } from "../support/version.js";
import { counted } from "../support/wording.js";
import { html, Markup } from "./markup.js";
import { type Finding, failuresFirst, type Outcome, seedsOf } from "./outcome.js";
import { STYLE } from "./style.js";
import type { Judgement } from "./verdicts.js";

export interface Picture {
  name: string;
  findings: Finding[];
  svg: string;
  /** The same figure with one panel above another. */
  narrowSvg: string;
}

const PAPER = html`Ely Porat and Bar Shalem, <a href="https://arxiv.org/abs/1104.5400"><cite>A Cuckoo Hashing Variant with Improved Memory Utilization and Insertion Time</cite></a> (2011), arXiv:1104.5400`;
const VARIANTS_DIAGRAM = new URL("../../docs/variants.svg", import.meta.url);
const PART_WIDTH = 230;
const SIGNS: Record<Judgement["relation"], string> = { equals: "", "at most": "≤ ", "at least": "≥ ", above: "> " };

function remake(words: string[]): Markup {
  return html`<pre>${commandLine(words)}</pre>`;
}

function source(svg: string): string {
  return `data:image/svg+xml;base64,${Buffer.from(svg).toString("base64")}`;
}

/** The diagram is cut into its three parts, so that a phone can set them one above another. */
function variantDiagrams(): Markup[] {
  const whole = readFileSync(VARIANTS_DIAGRAM, "utf8");
  return PAPER_VARIANTS.map((variant, index) => {
    const part = whole.replace(
      /width="\d+" (height="\d+") viewBox="0 0 \d+/,
      `width="${PART_WIDTH}" $1 viewBox="${index * PART_WIDTH} 0 ${PART_WIDTH}`,
    );
    return html`<img alt="A page of 8 slots, and three buckets of ${variant}" src="${source(part)}">`;
  });
}

function figureSection({ name, findings, svg, narrowSvg }: Picture): Markup {
  const titles = findings.map(({ experiment }) => experiment.title).join("; ");
  return html`<figure><picture><source media="(max-width: 44rem)" srcset="${source(narrowSvg)}"><img alt="${titles}" src="${source(svg)}"></picture>
<figcaption>${name.replace(/^figure-(\d+)$/, "Figure $1")}. ${titles}.</figcaption></figure>\n`;
}

function verdictRow(
  { claim, paper, measured, tolerance, verdict, section, relation }: Judgement,
  note: string | null,
  expected: string,
): Markup {
  return html`<tr><td class="verdict ${verdict}">${verdict}</td>
<td class="claim">${claim}<small>${section && `${section}. `}${note}</small></td>
<td class="number" data-name="${expected}">${SIGNS[relation]}${display(NUMBER, paper)}</td>
<td class="number" data-name="measured">${display(NUMBER, measured)}</td>
<td class="number" data-name="tolerance">${display(NUMBER, tolerance)}</td></tr>\n`;
}

/**
 * Claims with the same reason for their tolerance stand together, above it. `explained` says where each reason was
 * given.
 */
function verdictTable(verdicts: Judgement[], title: string, expected: string, explained: Map<string, string>): Markup {
  const groups = groupBy(failuresFirst(verdicts), ({ reason }) => reason).map((alike) => {
    const [{ reason, note }] = alike;
    const sharesNote = alike.length > 1 && alike.every((verdict) => verdict.note === note);
    const why = explained.has(reason) ? `as in “${explained.get(reason)}”.` : reason;
    if (!explained.has(reason)) explained.set(reason, title);
    return html`<tbody>\n${alike.map((verdict) => verdictRow(verdict, sharesNote ? null : verdict.note, expected))}
<tr class="reason"><td colspan="5">Tolerance: ${why} ${sharesNote ? note : null}</td></tr></tbody>\n`;
  });
  return html`<table class="verdicts">
<thead><tr><th>verdict</th><th>claim</th><th class="number">${expected}</th><th class="number">measured</th><th class="number">tolerance</th></tr></thead>
${groups}</table>\n`;
}

function dataSection({ experiment, summary }: Finding): Markup {
  const { shared, fields } = condense(summary, false);
  const align = (isText: boolean): string => (isText ? "text" : "number");
  const rows = summary.rows.map(
    (row) =>
      html`<tr>${fields.map(({ isText, textOf }) => html`<td class="${align(isText)}">${textOf(row)}</td>`)}</tr>\n`,
  );
  const grids = [experiment.flags, ...(experiment.moreFlags ?? [])];
  const out = grids.length > 1 ? [] : ["--out", `${experiment.name}.csv`];
  return html`<details><summary>The ${counted(rows.length, "row")} behind these, and how to remake them</summary>
${grids.map((flags) => remake([experiment.command, ...flagWords(flags), ...out]))}
${(summary.notes ?? []).map((note) => html`<p class="note">${note}</p>`)}
<p class="note">${shared.join(", ")}</p><div class="scroll"><table class="data">
<thead><tr>${fields.map(({ isText, heading }) => html`<th class="${align(isText)}">${heading}</th>`)}</tr></thead>
<tbody>\n${rows}</tbody></table></div></details>\n`;
}

export function htmlReport(outcome: Outcome, pictures: Picture[]): string {
  const { words, findings, verdicts, headline, passed } = outcome;
  // Files, if there are any, follow the command's name.
  const isThePaper = words.length === 1 || words[1].startsWith("--");
  const explained = new Map<string, string>();
  const sections = findings.map((finding) => {
    const { name, title } = finding.experiment;
    const own = verdicts.filter(({ experiment }) => experiment === name);
    const table = own.length > 0 ? verdictTable(own, title, isThePaper ? "paper" : "expected", explained) : null;
    return {
      fails: own.some(({ verdict }) => verdict === "fail"),
      markup: html`<section><h3>${title}</h3>\n${table}${dataSection(finding)}</section>\n`,
    };
  });
  const plots = pictures.map(({ name, findings: drawn }) =>
    remake(["plot", ...drawn.map(({ experiment }) => `${experiment.name}.csv`), "--out", `${name}.svg`]),
  );
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<title>cuckoo-pages: ${headline}</title>
<style>${new Markup(STYLE)}</style>
</head>
<body>
<h1>Cuckoo hashing with pages</h1>
<p>${isThePaper ? "A reproduction of" : "Experiments on the tables of"} ${PAPER}.</p>
<p class="headline ${passed ? "pass" : "fail"}">${headline}</p>
${pictures.map(figureSection)}
<h2>The three variants</h2>
<p>An item may sit in any slot of its d buckets. A bucket is k slots within one page of t, in a table of n slots, and the load is items / n.
The three variants differ in which slots of a page make a bucket: any k for choose-k, any run of k for overlap, and an aligned run for disjoint, which is the ordinary bucketed table.</p>
${variantDiagrams()}
<h2>Claims</h2>
${sections.toSorted((a, b) => Number(b.fails) - Number(a.fails)).map(({ markup }) => markup)}
<h2>Remaking this report</h2>
<p>It was made by cuckoo-pages ${VERSION} with seed ${seedsOf(outcome)}.</p>
${remake([...words, "--out", "results"])}
${plots}
</body>
</html>
`.text;
}
