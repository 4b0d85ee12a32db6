// The imports of src/, types included, against the table in docs/architecture.md.
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "./helpers/cli.js";

const files = readdirSync(join(ROOT, "src"), { recursive: true }).filter((name) => name.endsWith(".ts"));
const importsOf = (file, pattern) =>
  [...readFileSync(join(ROOT, "src", file), "utf8").matchAll(pattern)].map(([, path]) =>
    join(dirname(file), `${path}.ts`),
  );

test("imports point down the manual's table", () => {
  const rows = readFileSync(join(ROOT, "docs/architecture.md"), "utf8").match(/^\| `\w+\/`[^|]*\|/gm);
  const layerOf = (file) => rows.findIndex((row) => row.includes(`\`${file.replace(/\/.*/, "/")}\``));
  expect(files.filter((file) => layerOf(file) < 0)).toEqual([]);
  const upward = files.flatMap((file) =>
    importsOf(file, /"(\.[^"]*)\.js"/g)
      .filter((target) => layerOf(target) < layerOf(file))
      .map((target) => `${file} → ${target}`),
  );
  expect(upward).toEqual([]);
});

test("no import leads round in a cycle", () => {
  const cleared = new Set();
  const visit = (file, path) => {
    expect(path.includes(file), [...path, file].join(" → ")).toBe(false);
    if (!cleared.has(file)) for (const next of importsOf(file, /from "(\.[^"]*)\.js"/g)) visit(next, [...path, file]);
    cleared.add(file);
  };
  for (const file of files) visit(file, []);
});
