import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { parse, View } from "vega";
import { compile } from "vega-lite";
import { UsageError } from "../model/errors.js";
import type { Panel } from "./panel.js";
import { FONT, figureSpec } from "./spec.js";

const MOST_PANELS = 24;
const PNG_ZOOM = 2;

export async function drawSvg(panels: Panel[]): Promise<string> {
  if (panels.length === 0)
    throw new UsageError("there is nothing to draw, since no row has a result; see the notes in them");
  if (panels.length > MOST_PANELS) {
    throw new UsageError(
      `the figure would have ${panels.length} panels, past the limit of ${MOST_PANELS}; plot fewer rows`,
    );
  }
  const view = new View(parse(compile(figureSpec(panels)).spec), { renderer: "none" });
  return `${await view.toSVG()}\n`;
}

let rasterizer: Promise<typeof import("@resvg/resvg-wasm")> | undefined;

export async function svgToPng(svg: string): Promise<Uint8Array> {
  const packaged = (path: string): Buffer => readFileSync(createRequire(import.meta.url).resolve(path));
  rasterizer ??= import("@resvg/resvg-wasm").then(async (resvg) => {
    await resvg.initWasm(packaged("@resvg/resvg-wasm/index_bg.wasm"));
    return resvg;
  });
  const { Resvg } = await rasterizer;
  // Without a font of its own, resvg silently leaves out all text.
  const font = { fontBuffers: [packaged("dejavu-fonts-ttf/ttf/DejaVuSans.ttf")], defaultFontFamily: FONT };
  return new Resvg(svg, { font, fitTo: { mode: "zoom", value: PNG_ZOOM } }).render().asPng();
}
