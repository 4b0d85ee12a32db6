import { measureCosts, windowAround } from "../engine/insert-costs.js";
import { PageCounter } from "../engine/page-counter.js";
import { createFiller, emptyTable } from "../engine/strategies.js";
import { largest } from "../model/collections.js";
import { configurationKey, type Key, trialKey } from "../model/keys.js";
import type { Series, TrialValue } from "../request/series.js";

/** Trials first, first + step, … of some series that one fill of a table answers together. */
export interface Block {
  series: Series[];
  first: number;
  step: number;
  count: number;
}

/** The values of one trial, one for each series. */
type Trial = (key: Key) => TrialValue[];

function fillTrial(all: Series[]): Trial {
  const fill = createFiller(all[0]);
  const wanted = largest(all.map(({ stash }) => stash)) + 1;
  // n + wanted items cannot all fit, so a fill always ends with as many rejections as are wanted.
  const limit = largest(all.map((series) => (series.kind === "failure" ? series.items : series.n + wanted)));
  return (key) => {
    const rejected = fill(key, limit, wanted);
    return all.map((series) => {
      const overflow = series.stash < rejected.length ? rejected[series.stash] : limit;
      return series.kind === "failure" ? Number(overflow < series.items) : overflow - series.stash;
    });
  };
}

function costTrial(all: Extract<Series, { kind: "cost" }>[]): Trial {
  const windows = all.map(({ load, window, n }) => windowAround(load, window, n));
  const pages = new PageCounter(all[0]);
  return (key) => measureCosts(emptyTable(all[0], key), pages, windows, all[0].stash);
}

/** Series with the same key here are answered by one fill. */
export function passKey({ kind, variant, d, k, t, n, seed, strategy, maxKicks, maxProbes, stash }: Series): string {
  return JSON.stringify([kind, variant, d, k, t, n, seed, strategy, maxKicks, maxProbes, kind === "cost" && stash]);
}

/** Runs a block on this thread, and returns for each of its series the values of its trials. */
export function measure({ series, first, step, count }: Block): TrialValue[][] {
  const runTrial = series.every((each) => each.kind === "cost") ? costTrial(series) : fillTrial(series);
  const configuration = configurationKey(series[0].seed, series[0]);
  const key = new Int32Array(4);
  const columns: TrialValue[][] = series.map(() => []);
  for (let index = 0; index < count; index++) {
    const values = runTrial(trialKey(configuration, first + index * step, key));
    for (let column = 0; column < values.length; column++) columns[column].push(values[column]);
  }
  return columns;
}
