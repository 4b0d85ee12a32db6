// Any command that works out its answer as it goes.
import { commandNamed } from "../../questions/index.js";
import type { Command } from "../../questions/question.js";
import { readAnyResults } from "../../questions/results.js";
import { Runner } from "../../run/runner.js";
import { type AnswerOptions, prepareAnswer } from "../present.js";
import { Notes } from "../stderr.js";

export async function run(options: AnswerOptions, files: string[], name: string): Promise<void> {
  const notes = new Notes(options.quiet);
  const inquire = await (commandNamed(name) as Extract<Command, { inquiry: unknown }>).inquiry();
  const answer = inquire(options as never, files, notes.add);
  const present = prepareAnswer(name, options, files, notes);
  const result = await answer({ runner: new Runner(), read: readAnyResults });
  notes.release();
  await present(result);
}
