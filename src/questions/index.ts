import type { Flags } from "../request/flags.js";
import { withLibrary } from "../request/like.js";
import type { Notify } from "../support/errors.js";
import { CHECK } from "./check/index.js";
import { FAILURE } from "./failure/index.js";
import { FILTER } from "./filter/index.js";
import { FIT } from "./fit/index.js";
import { INSERT_COST } from "./insert-cost/index.js";
import { INSTANCE } from "./instance/index.js";
import { LOAD_AT_FAILURE } from "./load/index.js";
import { LOOKUP_COST } from "./lookup-cost/index.js";
import type { Command, DirectCommand, Question, Study } from "./question.js";
import { SIZE } from "./size/index.js";
import { THEORY } from "./theory/index.js";

/** The questions, in the order of --help. */
export const QUESTIONS: Question[] = [
  LOAD_AT_FAILURE,
  INSERT_COST,
  LOOKUP_COST,
  FAILURE,
  SIZE,
  FILTER,
  CHECK,
  THEORY,
  FIT,
  INSTANCE,
];

export const QUESTION_COMMANDS = QUESTIONS.flatMap(({ commands }) => commands);
export const STUDY_COMMANDS = QUESTION_COMMANDS.filter((command) => "study" in command);
/** The commands that an experiment file can run. */
export const EXPERIMENT_COMMANDS = QUESTION_COMMANDS.filter(
  (command) => "study" in command || command.offers?.includes("experiments"),
);

export function isStudy(name: string): boolean {
  return "study" in commandNamed(name);
}

export function commandNamed(name: string): Command {
  return QUESTION_COMMANDS.find((command) => command.name === name) as Command;
}

export function questionOf(command: string): Question {
  return QUESTIONS.find(({ commands }) => commands.some(({ name }) => name === command)) as Question;
}

/** Expands --like. This comes before the command's own defaults, which a library's settings replace. */
function expanded(name: string, flags: Flags, notify: Notify): Flags {
  return withLibrary(
    flags,
    commandNamed(name).flags.map((flag) => flag.name),
    notify,
  );
}

export async function loadStudy(name: string): Promise<Study> {
  const study = await (commandNamed(name) as (typeof STUDY_COMMANDS)[number]).study();
  return { ...study, goals: (flags, notify) => study.goals(expanded(name, flags, notify), notify) };
}

export async function loadDirectCommand(name: string): Promise<DirectCommand> {
  const checkCall = await (commandNamed(name) as Extract<Command, { direct: unknown }>).direct();
  return (flags, sources, notify) => checkCall(expanded(name, flags, notify), sources, notify);
}
