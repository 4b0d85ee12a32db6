import { spawn, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parse } from "csv-parse/sync";
import { afterAll, expect } from "vitest";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const BIN = join(ROOT, "bin", "cuckoo-pages.js");

// The product uses no network, and reading extra certificates would slow each of some hundred starts.
delete process.env.NODE_EXTRA_CA_CERTS;

const wordsOf = (call) => (typeof call === "string" ? call.split(" ") : call);

export function rowsOf(csv) {
  return parse(csv, { columns: true });
}

/** The built executable, in a scratch folder that lasts for the test file. */
export function sandbox() {
  const folder = mkdtempSync(join(tmpdir(), "cuckoo-pages-"));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  const run = (call, options = {}) =>
    spawnSync(process.execPath, [BIN, ...wordsOf(call)], {
      cwd: folder,
      encoding: "utf8",
      maxBuffer: 2 ** 28,
      ...options,
    });
  const ok = (call, options = {}) => {
    const result = run(call, options);
    expect(result.signal ?? result.error ?? result.status, result.stderr).toBe(0);
    return result.stdout;
  };
  const start = (call) => {
    const child = spawn(process.execPath, [BIN, ...wordsOf(call)], { cwd: folder });
    const output = { stdout: "", stderr: "" };
    for (const name of Object.keys(output)) child[name].on("data", (data) => (output[name] += data));
    const ended = new Promise((resolve) =>
      child.on("close", (status, signal) => resolve({ status, signal, ...output })),
    );
    return { child, ended };
  };
  const shell = (script, env = {}) =>
    spawnSync("bash", ["-o", "pipefail", "-ec", script], {
      cwd: folder,
      encoding: "utf8",
      env: { ...process.env, BIN, ...env },
    });
  return { folder, run, ok, start, shell, rows: (call) => rowsOf(ok(call)), path: (name) => join(folder, name) };
}

export function expectOneLineError(result, status, pattern) {
  // A slow machine may have logged some progress.
  expect(result.stderr.replace(/^progress: .*\n/gm, "")).toMatch(/^error: [^\n]+\n$/);
  expect(result.stderr).toMatch(pattern);
  expect(result.stdout).toBe("");
  expect(result.status).toBe(status);
}

export async function until(condition) {
  while (!condition()) await new Promise((resolve) => setTimeout(resolve, 2));
}
