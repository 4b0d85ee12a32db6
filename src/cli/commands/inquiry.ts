// Any command that works out its answer as it goes.
import { RunError } from "../../model/errors.js";
import { loadInquiry } from "../../questions/index.js";
import type { Answer } from "../../questions/question.js";
import { contextOf } from "../../questions/results.js";
import type { Invocation } from "../catalogue.js";
import { type AnswerOptions, prepareAnswer } from "../present.js";
import { type RunOptions, runSession } from "../session.js";

export async function run({ command, options, files, notes }: Invocation<AnswerOptions & RunOptions>): Promise<void> {
  const plan = (await loadInquiry(command))(options as never, files, notes.add);
  const present = prepareAnswer(command, plan.columns, options, files, notes);
  let answer: Answer | undefined;
  const session = { call: { command }, readsFiles: files.length > 0, hasRows: () => plan.soFar?.() !== undefined };
  await runSession(session, options, notes, async (runner) => {
    answer = await plan.answer(contextOf(runner, notes.add));
  });
  if (answer) await present(answer);
  const soFar = answer ? undefined : plan.soFar?.();
  // Never to the files, which only a complete result may replace.
  if (soFar)
    await prepareAnswer(command, plan.columns, { format: options.format, columns: options.columns }, [], notes)(soFar);
  if (answer?.failure) throw new RunError(answer.failure);
}
