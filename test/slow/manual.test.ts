// Runs every `sh` and `js` block of the manual, page by page, and every example of --help.

import { spawnSync } from "node:child_process";
import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { COMMANDS } from "../../src/cli/catalogue.js";
import { flagOf } from "../../src/model/settings.js";
import { COLUMNS as CHECK_COLUMNS } from "../../src/questions/check/rows.js";
import { VERDICT_COLUMNS } from "../../src/reproduce/verdicts.js";
import { shippedExperiments } from "../../src/support/shipped.js";
import { ROOT, rowsOf, sandbox } from "../helpers/cli.js";
import { LAYOUTS } from "../helpers/studies.js";

const PAGES = [
  "README.md",
  ...["docs", "docs/appendix", "results"].flatMap((folder) =>
    readdirSync(join(ROOT, folder))
      .filter((name) => name.endsWith(".md"))
      .map((name) => `${folder}/${name}`),
  ),
];
const textOf = (page) => readFileSync(join(ROOT, page), "utf8");
const proseOf = (page) => textOf(page).replace(/^```.*?^```/gms, "");
/** As GitHub makes them from the headings. */
const anchorsOf = (page) =>
  [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, "")
      .replaceAll(" ", "-"),
  );
const works = (...call) => spawnSync(call[0], call.slice(1)).status === 0;
// By the interpreter's own path, since a name may be a version manager's shim, which need not pick the same one twice.
const python = ["/usr/bin/python3", "python3"]
  .map((each) =>
    spawnSync(each, ["-c", "import sys, pandas; print(sys.executable)"], { encoding: "utf8" }).stdout?.trim(),
  )
  .find(Boolean);
const TOOLS = { gnuplot: works("gnuplot", "--version"), parallel: works("parallel", "--version"), python3: python };

/** A folder in which the manual's calls reach the small stand-in. */
function workshop() {
  const cli = sandbox();
  for (const folder of ["bin", "node_modules"]) mkdirSync(cli.path(folder));
  symlinkSync(ROOT, cli.path("node_modules/cuckoo-pages"));
  copyFileSync(join(ROOT, "test/fixtures/hashes/healthy.csv"), cli.path("buckets.csv"));
  writeFileSync(cli.path("dump.csv"), "h1,h2,idx1,idx2\n9001,9002,3,14\n");
  writeFileSync(cli.path("test.log"), "a_test.go:31: k0 -> 3, 14\n");
  const programs = {
    "cuckoo-pages": `exec node "${ROOT}test/helpers/small-cuckoo-pages.js" "$@"`,
    npx: 'exec "$@"',
    npm: "",
    python3: `PATH="${process.env.PATH}" exec ${python} "$@"`,
  };
  for (const [name, body] of Object.entries(programs))
    writeFileSync(cli.path(`bin/${name}`), `#!/bin/sh\n${body}\n`, { mode: 0o755 });
  const expectToRun = (script) => {
    const { status, signal, stderr } = cli.shell(script, { PATH: `${cli.path("bin")}:${process.env.PATH}` });
    expect(signal ?? status, stderr).toBe(0);
  };
  return { ...cli, expectToRun };
}

describe.each(PAGES)("%s", (page) => {
  const cli = workshop();
  for (const [, language, code] of textOf(page).matchAll(/^```(sh|js|toml)\n(.*?)^```/gms)) {
    // CI installs the tools, so there a missing one is a failure.
    const lacksTool =
      !process.env.CI && Object.entries(TOOLS).some(([name, present]) => code.includes(name) && !present);
    test.skipIf(lacksTool)(code.split("\n")[0], () => {
      // A block that begins with a file's name is saved under it, for the blocks that follow.
      const saved = /^(?:#|\/\/) (\S+\.(?:m?js|toml))\b/.exec(code)?.[1];
      const name = saved ?? { sh: "block.sh", js: "block.mjs" }[language];
      writeFileSync(cli.path(name), code);
      cli.expectToRun(
        { sh: code, js: `node --input-type=module < ${name}`, toml: `cuckoo-pages reproduce ${name}` }[language],
      );
    });
  }

  test("links lead somewhere", () => {
    const isBroken = (link) => {
      const [file, anchor] = link.split("#");
      const target = file ? join(dirname(page), file) : page;
      return !existsSync(join(ROOT, target)) || (anchor !== undefined && !anchorsOf(target).includes(anchor));
    };
    const links = [...proseOf(page).matchAll(/\]\((?!https?:)([^)]+)\)/g)].map(([, link]) => link);
    expect(links.filter(isBroken)).toEqual([]);
  });
});

describe("--help", () => {
  const cli = workshop();
  const calls = COMMANDS.flatMap(({ name, examples }) => examples.map((words) => `cuckoo-pages ${name} ${words}`));
  test.each(calls)("%s", (call) => cli.expectToRun(call));
});

test("the reference names every flag and column, and the manual every experiment", () => {
  const reference = textOf("docs/commands.md");
  const flags = COMMANDS.flatMap((command) => command.flags.map(({ name }) => flagOf(name)));
  const columns = [...LAYOUTS.map((layout) => layout.columns), CHECK_COLUMNS, VERDICT_COLUMNS].flatMap(Object.keys);
  expect([...flags, ...columns].filter((name) => !new RegExp(`\`${name}[\` ]`).test(reference))).toEqual([]);
  for (const path of shippedExperiments())
    expect(textOf("docs/experiments.md")).toContain(/([\w-]+)\.toml$/.exec(path)[1]);
});

const cli = sandbox();

test("the recipe for choose-k gives every bucket equally often, and check finds nothing wrong with it", () => {
  const recipe = /^\/\/ slots\.mjs\n.*?(?=^```)/ms.exec(textOf("docs/check.md"))[0];
  const counting = `const seen = {};
    for (let hash = 0n; hash < 60_000n; hash++) {
      const bucket = slotsOf(hash, { n: 15, d: 2, k: 3, t: 5 }).slice(3).sort().join();
      seen[bucket] = (seen[bucket] ?? 0) + 1;
    }
    console.error(JSON.stringify(Object.values(seen)));`;
  const { stdout, stderr } = spawnSync(process.execPath, ["--input-type=module"], {
    input: recipe + counting,
    encoding: "utf8",
  });
  const counts = JSON.parse(stderr);
  // Three pages have ten buckets each. Chi-squared with 29 degrees of freedom exceeds 66 once in 10,000.
  expect(counts).toHaveLength(30);
  expect(counts.reduce((sum, count) => sum + (count - 2000) ** 2 / 2000, 0)).toBeLessThan(66);
  const checked = cli.run("check - --n 9600 --variant choose-k --k 2 --t 8", { input: stdout });
  expect(rowsOf(checked.stdout)).toMatchObject([{ verdict: "fits", note: "all 9,000 items fit" }]);
});
