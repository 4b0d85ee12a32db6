// The failures that involve so few items that they are planted, and not extrapolated.

import { fingerprintWitnesses } from "../../math/theory/fingerprint-witnesses.js";
import { stashedLifeWeight } from "../../math/theory/life.js";
import type { LoadedGeometry, LoadedTable } from "../../model/geometry.js";
import { configurationKey } from "../../model/keys.js";
import { roundedUp } from "../../results/rows/cells.js";
import { Calculation } from "../../simulation/run/calculation.js";
import type { Runner } from "../../simulation/run/runner.js";
import { geometryOf } from "../methods/large-witnesses.js";
import { prepareTraps, trapsOf } from "../methods/traps.js";
import { Planter } from "../witnesses/planting.js";
import { Random } from "../witnesses/random.js";
import { DEEPEST } from "../witnesses/range.js";

/**
 * Small witnesses are planted only at numbers of items that are this factor apart, and others are rounded up to those.
 * The noise of planting then cannot make more items look safer.
 */
const PLANTING_STEP = 1.02;

export function plantForTail(table: LoadedGeometry): number {
  const random = new Random(configurationKey("tail", { ...table, t: 0, n: 0 }), 0);
  const weigh = (confined: number): number => stashedLifeWeight(table, confined);
  return roundedUp(new Planter(table).estimateAlone(table.items, table.stash, random, DEEPEST, weigh), 4);
}

const PLANTINGS = new Calculation("plantForTail", plantForTail, {
  one: "estimating small witnesses",
  several: "estimates",
});

function plantedFor(table: LoadedTable): LoadedGeometry {
  const rounded = Math.floor(PLANTING_STEP ** Math.ceil(Math.log(table.items) / Math.log(PLANTING_STEP)));
  return geometryOf({ ...table, items: Math.max(table.items, rounded) });
}

export interface PlantedRates {
  witnesses: number;
  traps: number;
}

function witnessesOf(table: LoadedTable): number {
  return PLANTINGS.of(plantedFor(table)) + fingerprintWitnesses(table);
}

/** The rate of the small witnesses alone, which is much quicker to get than that of the traps. */
export async function witnessRate(table: LoadedTable, runner: Runner): Promise<number> {
  await PLANTINGS.prepare([plantedFor(table)], runner);
  return witnessesOf(table);
}

export function plantedRates(table: LoadedTable): PlantedRates {
  return { witnesses: witnessesOf(table), traps: trapsOf(table) };
}

export async function preparePlanted(tables: LoadedTable[], runner: Runner): Promise<void> {
  await PLANTINGS.prepare(tables.map(plantedFor), runner);
  await prepareTraps(tables, runner);
}
