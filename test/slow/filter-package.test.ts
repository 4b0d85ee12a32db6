// `cuckoo-pages/filter` from the packed tarball, with none of the package's dependencies installed.
import { execFileSync } from "node:child_process";
import { gzipSync } from "node:zlib";
import { chromium } from "playwright-core";
import { rolldown } from "rolldown";
import { beforeAll, expect, test } from "vitest";
import { CuckooFilter } from "../../dist/filter/index.js";
import { ROOT, sandbox } from "../helpers/cli.js";
import { mixedKeys } from "../helpers/filter-keys.js";

const cli = sandbox();
const INSTALLED = cli.path("node_modules/cuckoo-pages");

function shell(script, env) {
  const { status, stdout, stderr } = cli.shell(script, env);
  expect(status, stderr).toBe(0);
  return stdout;
}

beforeAll(() => {
  const pack = 'npm pack --silent --ignore-scripts "$ROOT"';
  shell(`mkdir -p "$INSTALLED"; tar -xzf "$(${pack})" -C "$INSTALLED" --strip-components 1`, { ROOT, INSTALLED });
});

test.each([
  ["module", 'import * as exported from "cuckoo-pages/filter"'],
  ["commonjs", 'const exported = require("cuckoo-pages/filter")'],
])("it loads in a %s script", (type, load) => {
  const SCRIPT = `${load};
    const filter = new exported.CuckooFilter({ capacity: 10, falsePositive: 1e-6 });
    filter.add("wren");
    console.log(Object.keys(exported).join(), filter.has("wren"), filter.has("rook"));`;
  expect(shell(`node --input-type ${type} -e "$SCRIPT"`, { SCRIPT })).toBe("CuckooFilter,FilterFullError true false\n");
});

test("it imports only its own folder, and is under 5 kB minified and gzipped", async () => {
  const bundle = await rolldown({ input: `${INSTALLED}/dist/filter/index.js`, platform: "neutral" });
  const [{ code, imports, moduleIds }] = (await bundle.generate({ minify: true })).output;
  expect([...imports, ...moduleIds.filter((path) => !path.includes("/dist/filter/"))]).toEqual([]);
  expect(code).toContain("FilterFullError");
  expect(gzipSync(code).length).toBeLessThan(5000);
});

test("in Chromium it makes the same bytes as in Node, and opens Node's", async () => {
  const browser = await chromium.launch({
    executablePath: process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim(),
    args: ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"],
  });
  try {
    const page = await browser.newPage();
    // Every request is answered from a file, so there is no server.
    await page.route("**/*", (route) => {
      const { pathname } = new URL(route.request().url());
      if (!pathname.endsWith(".js")) return route.fulfill({ contentType: "text/html", body: "" });
      return route.fulfill({ path: (pathname.startsWith("/test/") ? ROOT : INSTALLED) + pathname });
    });
    await page.goto("http://localhost/");
    for (const falsePositive of [0.001, 2e-9]) {
      const keys = mixedKeys(1000);
      const options = { capacity: keys.length, falsePositive, seed: 2 ** 32 - 1 };
      const filter = new CuckooFilter(options);
      for (const key of keys) filter.add(key);
      const bytes = [...filter.toBytes()];
      // As text, since Vitest would rewrite the imports in a function.
      const inBrowser = await page.evaluate(`(async () => {
        const { CuckooFilter } = await import("/dist/filter/index.js");
        const keys = (await import("/test/helpers/filter-keys.js")).mixedKeys(1000);
        const made = new CuckooFilter(${JSON.stringify(options)});
        for (const key of keys) made.add(key);
        const opened = CuckooFilter.fromBytes(Uint8Array.from([${bytes}]));
        return { bytes: [...made.toBytes()], deleted: keys.filter((key) => opened.delete(key)).length };
      })()`);
      expect(inBrowser).toEqual({ bytes, deleted: keys.length });
    }
  } finally {
    await browser.close();
  }
});
