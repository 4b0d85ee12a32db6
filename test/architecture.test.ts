// The imports of src/, types included, against the table in docs/architecture.md.
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { STRATEGY_NAMES } from "../src/model/strategies.js";
import { VARIANTS } from "../src/model/variants.js";
import { ROOT } from "./helpers/cli.js";

const files = readdirSync(join(ROOT, "src"), { recursive: true }).filter((name) => name.endsWith(".ts"));
const textOf = (file) => readFileSync(join(ROOT, "src", file), "utf8");
/** The runner may know the workers' tasks by their types, and their entry point by its address, but loads neither. */
const isStartOfWorker = (file, target) =>
  file.startsWith("simulation/run/") &&
  target.startsWith("worker/") &&
  !/^import \{[^}]*\} from "[./]*worker\//m.test(textOf(file));
/** Also those that are loaded on demand or on a worker, and the kernel's, which have no extension. */
const importsOf = (file) =>
  [...textOf(file).matchAll(/(?:from |import\(|new URL\()"(\.[^"]*?)(?:\.js)?"/g)]
    .map(([, path]) => join(dirname(file), `${path}.ts`))
    .filter((target) => files.includes(target) && !isStartOfWorker(file, target));

test("imports point down the manual's table", () => {
  const rows = readFileSync(join(ROOT, "docs/architecture.md"), "utf8").match(/^\| `\w+\/`[^|]*\|/gm);
  const layerOf = (file) => rows.findIndex((row) => row.includes(`\`${file.replace(/\/.*/, "/")}\``));
  expect(files.filter((file) => layerOf(file) < 0)).toEqual([]);
  const upward = files.flatMap((file) =>
    importsOf(file)
      .filter((target) => layerOf(target) < layerOf(file))
      .map((target) => `${file} → ${target}`),
  );
  expect(upward).toEqual([]);
});

test("no import leads round in a cycle", () => {
  const [cleared, cycles] = [new Set(), []];
  const visit = (file, path) => {
    if (path.includes(file)) cycles.push([...path.slice(path.indexOf(file)), file].join(" → "));
    else if (!cleared.has(file)) for (const next of importsOf(file)) visit(next, [...path, file]);
    cleared.add(file);
  };
  for (const file of files) visit(file, []);
  expect(cycles).toEqual([]);
  expect(importsOf("cli/main.ts")).toContain("cli/program.ts");
});

test("no two types have one name", () => {
  const names = files.flatMap((file) =>
    [...textOf(file).matchAll(/^(?:export )?(?:abstract )?(?:interface|type|class) (\w+)/gm)].map(([, name]) => name),
  );
  expect(names.filter((name, index) => names.indexOf(name) !== index)).toEqual([]);
  expect(names.length).toBeGreaterThan(100);
});

test("no question imports another", () => {
  const questionOf = (file) => /^questions\/([\w-]+)\//.exec(file)?.[1];
  const crossing = files
    .filter((file) => file.startsWith("questions/") && file !== "questions/index.ts")
    .flatMap((file) =>
      importsOf(file)
        .filter((target) => questionOf(target) && questionOf(target) !== questionOf(file))
        .map((target) => `${file} → ${target}`),
    );
  expect(crossing).toEqual([]);
  expect(new Set(files.map(questionOf)).size).toBeGreaterThan(10);
});

test("no code tells variants or strategies apart by name, where a new one would fall through", () => {
  const name = `"(?:${[...VARIANTS, ...STRATEGY_NAMES].join("|")})"`;
  const comparison = new RegExp(`[!=]== ${name}|${name} [!=]==|case ${name}`);
  expect(files.filter((file) => comparison.test(textOf(file)))).toEqual([]);
  for (const sample of ['variant !== "overlap"', 'case "blind-walk"']) expect(sample).toMatch(comparison);
});
