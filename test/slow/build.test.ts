import { spawn } from "node:child_process";
import { once } from "node:events";
import { appendFileSync, cpSync, existsSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { ROOT, sandbox } from "../helpers/cli.js";

const copy = sandbox();

test("two builds at once never take a module from under a running command, and clear out stale ones", async () => {
  for (const name of ["src", "dist", "scripts", "package.json", "tsconfig.json", "tsconfig.filter.json"])
    cpSync(ROOT + name, copy.path(name), { recursive: true });
  symlinkSync(`${ROOT}node_modules`, copy.path("node_modules"));
  appendFileSync(copy.path("src/worker/main.ts"), "export const IS_NEW = true;\n");
  writeFileSync(copy.path("dist/stale.js"), "");
  const read = () => readFileSync(copy.path("dist/worker/main.js"), "utf8");

  const seen = new Set();
  const watching = setInterval(() => seen.add(existsSync(copy.path("dist/worker/main.js")) && read()), 1);
  const build = () => once(spawn(process.execPath, [copy.path("scripts/build.js")], { stdio: "inherit" }), "exit");
  const ends = await Promise.all([build(), build()]);
  clearInterval(watching);

  expect(ends.map(([status]) => status)).toEqual([0, 0]);
  expect([...seen].filter((text) => !/postMessage/.test(text))).toEqual([]);
  expect([read().includes("IS_NEW"), existsSync(copy.path("dist/stale.js"))]).toEqual([true, false]);
});
