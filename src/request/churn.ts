// Checks the value of --churn.
import { type Churned, MAX_CHURN_STEPS, stepsOf } from "../model/churn.js";
import { UsageError } from "../support/errors.js";
import { grouped } from "../support/wording.js";

/** Says why a trial cannot take all the steps of the churn, or returns undefined if it can. */
export function whyTooLong(table: Churned): string | undefined {
  if (stepsOf(table) <= MAX_CHURN_STEPS) return undefined;
  return `--churn ${table.churn} with ${grouped(table.items)} items is past the limit of ${grouped(MAX_CHURN_STEPS)} deletes and inserts in a counted trial`;
}

export function checkCountable(table: Churned, fix: string): void {
  const cause = whyTooLong(table);
  if (cause) throw new UsageError(`${cause}; ${fix}`);
}

/** The commands that fill a table until it fails call this, since churn has no meaning for them. */
export function refuseChurn({ churn }: { churn?: number }): void {
  if (churn)
    throw new UsageError(
      "--churn needs a fixed load, and this fills a table until it fails; use failure with --load, or size",
    );
}
