// npm run bench [-- NAME…] prints a Markdown table, and exits 1 if a target is missed. Run nothing else meanwhile.

import { availableParallelism, cpus } from "node:os";
import { commands, costs, journal, merging, reproduction, startup } from "./commands.js";
import { cliffs, exactness, goal, memory, ownBuckets, phases, scale, speed, workers } from "./engine.js";
import { hugeFilter, realFilter } from "./filter.js";
import { ordinary, waste } from "./ordinary-tables.js";
import { churn, igraph, release, tinyTables, walks } from "./peers.js";
import { checking, filters, hashing, rare, reading, sizing, waits, walkingMemory } from "./questions.js";
import { bestPlacement, labels, modules } from "./schemes.js";
import { baseline, COMMON } from "./tools.js";

const BENCHMARKS = {
  startup,
  speed,
  goal,
  release,
  igraph,
  walks,
  tinyTables,
  churn,
  phases,
  exactness,
  cliffs,
  ownBuckets,
  modules,
  labels,
  bestPlacement,
  workers,
  scale,
  memory,
  costs,
  reproduction,
  commands,
  journal,
  merging,
  hashing,
  rare,
  sizing,
  ordinary,
  waste,
  walkingMemory,
  filters,
  realFilter,
  hugeFilter,
  waits,
  checking,
  reading,
};
const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(BENCHMARKS);
if (!names.every((name) => name in BENCHMARKS)) {
  console.error(`error: the benchmarks are ${Object.keys(BENCHMARKS).join(", ")}`);
  process.exit(2);
}

// Reading extra certificates can triple the start of Node, which would flatter ours.
delete process.env.NODE_EXTRA_CA_CERTS;
console.log(`${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.version}\n`);
console.log("| measure | result | target | from |\n| --- | --: | --- | --- |");
// Built now, so that no round pays for it.
await baseline("labels", { ...COMMON, n: 16 }, 0);
for (const name of names) await BENCHMARKS[name]();
