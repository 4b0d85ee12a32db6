import { describeShape } from "../../model/geometry.js";
import { SETTING_NAMES, type Setup } from "../../model/settings.js";

/** A trial's value is anything that JSON holds. The code that asks for a kind of series knows what its values are. */
export type TrialValue = number | object;

/**
 * A series has one value for each trial 0, 1, 2, …. Its fields alone fix those values: the settings, the kind of
 * reading that is taken, and whatever that kind adds. A summary row describes one series.
 */
export type Series = Setup & { kind: string };

/** A goal is the first `trials` values of a series. `shown` holds cells to print as typed, and changes no trial. */
export type Goal = Series & { trials: number; shown?: object };

const FIRST_FIELDS = ["kind", ...SETTING_NAMES];

function ownFields(series: Series): string[] {
  return Object.keys(series)
    .filter((field) => field !== "trials" && field !== "shown" && !FIRST_FIELDS.includes(field))
    .sort();
}

/** The series as JSON in one fixed spelling. Journals store this. */
export function seriesKey(series: Series): string {
  return JSON.stringify(series, [...FIRST_FIELDS, ...ownFields(series)]);
}

/** Series with the same key here are answered by one trial. */
export function passKey(series: Series, sharesStashes: boolean): string {
  return JSON.stringify(sharesStashes ? { ...series, stash: 0 } : series, FIRST_FIELDS);
}

export function describeSeries(series: Series): string {
  const own = ownFields(series).map((field) => `${field}=${series[field as keyof Series]}`);
  return [describeShape(series), `n=${series.n}`, ...(series.stash > 0 ? [`stash=${series.stash}`] : []), ...own].join(
    " ",
  );
}
