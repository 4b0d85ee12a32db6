import { MAX_SLOTS } from "../../model/shape.js";
import { forSlots } from "../../request/like.js";
import { parseSizes } from "../../request/lists.js";
import { parseFillings } from "../../request/policy.js";
import { parseTrial, parseTrials } from "../../request/setups.js";
import { parseSeed } from "../../request/values.js";
import { sourceName } from "../../results/read/source.js";
import { UsageError } from "../../support/errors.js";
import { counted } from "../../support/wording.js";
import type { CheckedCall, DirectCommand } from "../question.js";
import type { Examination } from "./examine.js";
import type { CheckFlags } from "./request.js";
import { parseReading, tableFlags } from "./request.js";
import { type CheckRow, COLUMNS, checkRow, witnessTable } from "./rows.js";
import { compareWithIdeal } from "./statistics/ideal.js";

function witnessNote({ witness }: Examination): string[] {
  if (!witness) return [];
  const { length } = witness.names;
  if (length === 0) return ["every item can be placed, so the witness has no rows"];
  return [`the witness is ${counted(length, "item")} that name only ${counted(length - 1, "slot")} between them`];
}

export const checkCall: DirectCommand = (given: CheckFlags, [source], notify) => {
  if (given.n === undefined)
    throw new UsageError("say how many slots the table has: add --n, which is buckets times --k");
  const [reading, flags] = [parseReading(given), tableFlags(given, notify)];
  const [seed, trial, trials] = [parseSeed(given.seed, notify), parseTrial(given.trial), parseTrials(given.trials)];
  const fillings = parseFillings(
    forSlots(given, parseSizes("--n", given.n[0] ?? "", MAX_SLOTS, () => {})[0] ?? 1),
    notify,
  );
  const request = { source, flags, reading, fillings, seed, trial, wantsWitness: Boolean(given.witness) };

  const answer: CheckedCall["answer"] = async ({ runner }) => {
    const [found] = await runner.compute(`reading and filling ${sourceName(source)}`, "examine", [[request]]);
    for (const note of found.notes) notify(note);
    const rows: CheckRow[] = [];
    for (const [index, filling] of fillings.entries()) {
      const setup = { ...found.geometry, seed, ...filling };
      const { placed } = found.intakes[index].own;
      const ideal = await compareWithIdeal(
        setup,
        Math.min(found.items, placed + 1),
        placed < found.items,
        trials,
        runner,
      );
      const isProved = found.badLayout ?? found.lostKeys.proof;
      const mistake = ideal.isTooEarly && !isProved && found.symptoms.find(({ isMistake }) => isMistake);
      if (mistake) throw new UsageError(`${sourceName(source)}: ${mistake.text}; ${mistake.remedy}`);
      rows.push(checkRow(setup, found, index, ideal));
    }
    const { varyingKey, lostKeys } = found;
    const failed = rows.filter(({ verdict }) => verdict !== "fits");
    const unsaid = found.symptoms.filter(({ text }) => !failed.some(({ note }) => note.includes(text)));
    // The first failure becomes the command's error, which is printed last. The others become notes.
    const others = failed
      .slice(1)
      .filter(({ note }) => note !== failed[0].note)
      .map(({ verdict, note }) => `${verdict}: ${note}`);
    return {
      columns: COLUMNS,
      rows,
      notes: [
        ...unsaid.map(({ text, remedy, isMistake, standsAlone }) =>
          isMistake || standsAlone ? `${text}; ${remedy}` : text,
        ),
        ...(varyingKey ? [`${varyingKey.text}; ${varyingKey.remedy}`] : []),
        ...(lostKeys.advice ? [lostKeys.advice] : []),
        ...witnessNote(found),
        ...others,
      ],
      extras: { witness: witnessTable(found) },
      failure: failed.length === 0 ? undefined : `${failed[0].verdict}: ${failed[0].note}`,
    };
  };
  return { columns: COLUMNS, answer };
};
