import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import * as vega from "vega";
import type { Canvas } from "./canvas.js";
import { CHARACTER_WIDTH, printCanvas, screenCanvas } from "./canvas.js";
import type { Choices } from "./figure.js";
import type { Panel } from "./panel.js";
import { withResolution } from "./png.js";
import { FONT, figureSpec } from "./spec.js";

/** scripts/build.js puts the font there. The path also holds for the sources, which tests load. */
const FONT_FILE = new URL("../../../dist/results/figures/font/DejaVuSans.ttf", import.meta.url);
const PNG_ZOOM = 2;
/** A PNG for print has this many dots per inch. */
const PRINT_DPI = 400;
/** The room for the axes that a figure for print is first drawn with. It is too little for any. */
const FIRST_MARGINS = 30;
const MOST_TRIES = 5;
const SVG_SIZE = /width="([\d.]+)" height="([\d.]+)" viewBox="[^"]*"/;
/** XML cannot hold these even as references, and Vega passes them on from a title, a seed or a file's name. */
const NOT_XML = /[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

// With no canvas to measure text, Vega allows 0.8 em per character, which drops labels that have room.
const { textMetrics } = vega as unknown as {
  textMetrics: { width(item: { fontSize?: number }, text: unknown): number };
};
textMetrics.width = ({ fontSize = 11 }, text) => CHARACTER_WIDTH * fontSize * `${text}`.length;

async function rendered(panels: Panel[], title: string | undefined, canvas: Canvas): Promise<string> {
  const view = new vega.View(vega.parse(figureSpec(panels, title, canvas)), { renderer: "none" });
  return `${(await view.toSVG()).replace(NOT_XML, "\ufffd")}\n`;
}

/** With a `width`, in points, the figure is laid out for print, and is just that wide. */
export async function drawSvg(panels: Panel[], { title, width }: Pick<Choices, "title" | "width">): Promise<string> {
  if (width === undefined) return rendered(panels, title, screenCanvas(panels.length));
  // Only a drawing shows how much room the axes take, so the panels shrink by what it is too wide, until it fits.
  for (let margins = FIRST_MARGINS, tries = 1; ; tries++) {
    const canvas = printCanvas(panels.length, width, margins);
    const svg = await rendered(panels, title, canvas);
    const [size, across, up] = SVG_SIZE.exec(svg) as string[];
    const excess = Number(across) - Number(canvas.width);
    if (excess > 0 && tries < MOST_TRIES) margins += Math.ceil(excess);
    else {
      const [pixels, points] = [
        Math.max(Number(across), Number(canvas.width)),
        (length: number) => Number(length.toFixed(2)),
      ];
      return svg.replace(
        size,
        `width="${points(width)}pt" height="${points((Number(up) * width) / pixels)}pt" viewBox="0 0 ${points(pixels)} ${up}"`,
      );
    }
  }
}

let rasterizer: Promise<typeof import("@resvg/resvg-wasm")> | undefined;

/** `width` is the printed width in points, if the figure has one. */
export async function svgToPng(svg: string, width?: number): Promise<Uint8Array> {
  const packaged = (path: string): Buffer => readFileSync(createRequire(import.meta.url).resolve(path));
  rasterizer ??= import("@resvg/resvg-wasm").then(async (resvg) => {
    await resvg.initWasm(packaged("@resvg/resvg-wasm/index_bg.wasm"));
    return resvg;
  });
  const { Resvg } = await rasterizer;
  // Without a font of its own, resvg silently leaves out all text.
  const font = { fontBuffers: [readFileSync(FONT_FILE)], defaultFontFamily: FONT };
  if (width === undefined) return new Resvg(svg, { font, fitTo: { mode: "zoom", value: PNG_ZOOM } }).render().asPng();
  const fitTo = { mode: "width", value: Math.floor((width * PRINT_DPI) / 72) } as const;
  return withResolution(new Resvg(svg, { font, fitTo, background: "white" }).render().asPng(), PRINT_DPI);
}
