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
  await runSession({ call: { command }, readsFiles: files.length > 0 }, options, notes, async (runner) => {
    answer = await plan.answer(contextOf(runner, notes.add));
  });
  if (answer) await present(answer);
  if (answer?.failure) throw new RunError(answer.failure);
}
