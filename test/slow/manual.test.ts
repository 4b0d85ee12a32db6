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
import { ROOT, sandbox } from "../helpers/cli.js";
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
      const name = { sh: "block.sh", js: "block.mjs", toml: /^# (\S+)/.exec(code)?.[1] }[language];
      writeFileSync(cli.path(name), code);
      cli.expectToRun({ sh: code, js: `node ${name}`, toml: `cuckoo-pages reproduce ${name}` }[language]);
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
