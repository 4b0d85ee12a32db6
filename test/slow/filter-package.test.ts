// The filter from both packed tarballs, with no dependencies installed.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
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
  const unpack = (pack, name) =>
    `mkdir -p node_modules/${name}; tar -xzf "$(${pack})" -C node_modules/${name} --strip-components 1`;
  shell(unpack('npm pack --silent --ignore-scripts "$ROOT"', "cuckoo-pages"), { ROOT });
  shell(unpack('node "$ROOT/scripts/pack-filter.js"', "cuckoo-pages-filter"), { ROOT });
});

const NAMES = ["cuckoo-pages/filter", "cuckoo-pages-filter"];

test("the filter's own package has no dependencies, a README, and under 150 kB", () => {
  const manifest = JSON.parse(readFileSync(cli.path("node_modules/cuckoo-pages-filter/package.json"), "utf8"));
  expect(Object.keys(manifest).filter((key) => /dependencies/i.test(key))).toEqual([]);
  expect(Number(shell("find node_modules/cuckoo-pages-filter -type f | xargs cat | wc -c"))).toBeLessThan(150_000);
  const readme = readFileSync(cli.path("node_modules/cuckoo-pages-filter/README.md"), "utf8");
  expect(shell('node --input-type module -e "$SCRIPT"', { SCRIPT: /```js\n(.*?)```/s.exec(readme)[1] })).toBe(
    "true true false\n",
  );
});

test("all four builds know each other's errors, and open each other's filters", () => {
  const SCRIPT = `const names = ${JSON.stringify(NAMES)};
    Promise.all(names.map((name) => import(name))).then((imported) => {
      const builds = [...imported, ...names.map((name) => require(name))];
      const verdicts = builds.flatMap((thrower) => {
        const filter = new thrower.CuckooFilter({ capacity: 1, falsePositive: 1e-6 });
        try {
          for (let key = 0; ; key++) filter.add(key);
        } catch (error) {
          return builds.map(({ CuckooFilter, FilterFullError }) => error instanceof FilterFullError &&
            !(new Error() instanceof FilterFullError) && CuckooFilter.fromJSON(filter.toJSON()).has(0));
        }
      });
      console.log(new Set(builds.map((build) => build.FilterFullError)).size, verdicts.filter(Boolean).length);
    });`;
  expect(shell('node --no-experimental-require-module --input-type commonjs -e "$SCRIPT"', { SCRIPT })).toBe("4 16\n");
});

test("the manual's seen-set loses no live key, forgets old ones, and follows its traffic", () => {
  const recipe = /^\/\/ seen-set\.mjs\n.*?(?=^```)/ms.exec(readFileSync(`${ROOT}docs/cuckoo-filter.md`, "utf8"))[0];
  // Each tick brings one new key, and an older one again, so that every key comes five times.
  const use = `const [seen, lastAdd, found] = [new SeenSet(100_000), new Map(), { lost: 0, lingering: 0, old: 0 }];
    for (let now = 0; now < 500_000; now++) {
      for (const key of [0, 1, 2, 3, 4].map((times) => now - 7000 * times).filter((key) => key >= 0)) {
        seen.add(key, now);
        lastAdd.set(key, now);
      }
      if (now % 50_000 !== 49_999) continue;
      for (const [key, time] of lastAdd) {
        if (now - time <= 100_000) found.lost += !seen.has(key, now);
        else if (now - time > 200_000) [found.old, found.lingering] = [found.old + 1, found.lingering + seen.has(key, now)];
      }
    }
    console.log(JSON.stringify({ ...found, generations: seen.generations.length }));`;
  const { lost, lingering, old, generations } = JSON.parse(
    shell('node --input-type module -e "$SCRIPT"', { SCRIPT: recipe + use }),
  );
  expect([lost, old > 100_000, lingering / old < 1e-3, generations <= 3]).toEqual([0, true, true, true]);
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
