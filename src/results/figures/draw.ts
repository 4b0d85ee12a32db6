import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import * as vega from "vega";
import type { Panel } from "./panel.js";
import { type Canvas, FONT, figureSpec } from "./spec.js";

const PNG_ZOOM = 2;
/** XML cannot hold these even as references, and Vega passes them on from a title, a seed or a file's name. */
const NOT_XML = /[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

// With no canvas to measure text, Vega allows 0.8 em per character, which drops labels that have room.
const { textMetrics } = vega as unknown as {
  textMetrics: { width(item: { fontSize?: number }, text: unknown): number };
};
textMetrics.width = ({ fontSize = 11 }, text) => 0.6 * fontSize * `${text}`.length;

export async function drawSvg(panels: Panel[], canvas: Canvas): Promise<string> {
  const view = new vega.View(vega.parse(figureSpec(panels, canvas)), { renderer: "none" });
  return `${(await view.toSVG()).replace(NOT_XML, "\ufffd")}\n`;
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
