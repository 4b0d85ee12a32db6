// results/report.html in a real browser. CHROMIUM names it, if it is not `chromium` on the PATH.
import { execFileSync } from "node:child_process";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { afterAll, expect, test } from "vitest";
import { ROOT } from "../helpers/cli.js";

const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim(),
  args: ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"],
});
afterAll(() => browser.close());

test.each([360, 1200])(
  "at %i pixels the report opens with the paper, verdict and figures, and all of it fits",
  async (width) => {
    const page = await browser.newPage({ viewport: { width, height: 800 } });
    const requests = [];
    page.on("request", (request) => requests.push(request.url().split(":")[0]));
    await page.goto(pathToFileURL(`${ROOT}results/report.html`).href);
    expect(requests.filter((scheme) => scheme !== "data")).toEqual(["file"]);

    const topOf = async (selector) => (await page.locator(selector).first().boundingBox()).y;
    const tops = await Promise.all(
      ['a[href$="1104.5400"]', ".headline", "img", "figure + figure", ".verdicts"].map(topOf),
    );
    expect(tops).toEqual(tops.toSorted((a, b) => a - b));
    expect(tops[2]).toBeLessThan(400);
    // Type of 11 points must not shrink below about 9.
    const zooms = await page.$$eval("img", (images) => images.map((image) => image.width / image.naturalWidth));
    expect(zooms.map((zoom) => zoom > 0.78)).toEqual(Array(5).fill(true));

    await page.$$eval("details", (all) => all.map((details) => details.toggleAttribute("open")));
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
    expect(await page.locator(".verdict.pass").count()).toBe(32);
    const reasons = (await page.locator(".reason").allInnerTexts()).filter((text) => !text.includes("as in"));
    expect(new Set(reasons).size).toBe(reasons.length);
  },
);
