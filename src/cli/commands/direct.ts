// Runs a direct command, which works out its answer as it goes.

import { loadDirectCommand } from "../../questions/index.js";
import type { Answer } from "../../questions/question.js";
import { contextOf } from "../../questions/results.js";
import type { Flags } from "../../request/flags.js";
import { RunError } from "../../support/errors.js";
import type { Invocation } from "../invocation.js";
import { type AnswerOptions, prepareAnswer } from "../present.js";
import { type RunFlags, runSession } from "../session.js";

export async function run({
  command,
  options,
  files,
  notes,
}: Invocation<Flags & AnswerOptions & RunFlags>): Promise<void> {
  const checked = (await loadDirectCommand(command))(options, files, notes.add);
  const present = prepareAnswer(command, checked.columns, options, files, notes);
  let answer: Answer | undefined;
  const session = { call: { command }, readsFiles: files.length > 0, hasRows: () => checked.soFar?.() !== undefined };
  await runSession(session, options, notes, async (runner) => {
    answer = await checked.answer(contextOf(runner, notes.add));
  });
  if (answer) await present(answer);
  const soFar = answer ? undefined : checked.soFar?.();
  // A partial answer goes only to stdout, since only a complete one may replace the files of --out.
  if (soFar)
    await prepareAnswer(
      command,
      checked.columns,
      { format: options.format, columns: options.columns },
      [],
      notes,
    )(soFar);
  if (answer?.failure) throw new RunError(answer.failure);
}
