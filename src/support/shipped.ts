import { existsSync, readdirSync } from "node:fs";
import { sep } from "node:path";
import { fileURLToPath } from "node:url";
import { realPath } from "./real-path.js";

const EXPERIMENTS = new URL("../../experiments/", import.meta.url);

/** Whether a file lies in the package's own experiments folder, once its links are followed. */
export function isShipped(path: string): boolean {
  return existsSync(path) && realPath(path).startsWith(realPath(fileURLToPath(EXPERIMENTS)) + sep);
}

/** The paths of the paper's experiment files. */
export function shippedExperiments(): string[] {
  return readdirSync(EXPERIMENTS)
    .filter((name) => name.endsWith(".toml"))
    .sort()
    .map((name) => fileURLToPath(new URL(name, EXPERIMENTS)));
}
