import { readdirSync } from "node:fs";
import { fileURLToPath } from "node:url";

const EXPERIMENTS = new URL("../../experiments/", import.meta.url);

/** The paths of the paper's experiment files. */
export function shippedExperiments(): string[] {
  return readdirSync(EXPERIMENTS)
    .filter((name) => name.endsWith(".toml"))
    .sort()
    .map((name) => fileURLToPath(new URL(name, EXPERIMENTS)));
}
