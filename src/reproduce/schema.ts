// The shape of an experiment file. docs/experiments.md describes it.

import { z } from "zod";
import { columnOf } from "../model/settings.js";
import { EXPERIMENT_COMMANDS } from "../questions/index.js";
import type { Flag } from "../request/flags.js";
import { suggest } from "../support/suggest.js";

/** Like z.strictObject, but an unknown key gets a suggestion. */
function table<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> {
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === "unrecognized_keys" ? `unknown key; ${suggest(issue.keys[0], Object.keys(shape))}` : undefined,
  });
}

const text = z.string().trim().min(1, "must not be empty");
const fileName = z.string().regex(/^\w[\w.-]{0,80}$/, "must be a plain file name of letters, digits, - and _");
const scalar = z.union([z.number(), z.string()], "must be a number or a string");
const values = z.union(
  [scalar, z.array(scalar).min(1, "must not be empty")],
  "must be a number, a string or a list of them",
);

/** The flags of every command that an experiment can run. */
const GRID_FLAGS = EXPERIMENT_COMMANDS.flatMap(({ flags }) => flags);

const onOrOff = z.boolean("must be true or false");

function keysOf(flags: Flag[]): Record<string, typeof values | typeof scalar | typeof onOrOff> {
  const typeOf = ({ takes }: Flag): typeof values | typeof scalar | typeof onOrOff =>
    takes === "list" ? values : takes ? scalar : onOrOff;
  return Object.fromEntries(flags.map((flag) => [columnOf(flag.name), typeOf(flag)]));
}

/** The flags whose values the rows hold under the same name. */
const SELECTING = GRID_FLAGS.filter(
  ({ name, takes }) => (takes === "list" || name === "semiSorted") && !/^(memory|failure|falsePositive)$/.test(name),
);

const claim = {
  name: text,
  section: text.optional(),
  where: table({ ...keysOf(SELECTING), failure_target: values, false_positive_target: values })
    .partial()
    .default({}),
  tolerance: z.number().min(0, "must not be negative"),
  reason: text,
  note: text.optional(),
};

const claimSchema = z.discriminatedUnion(
  "check",
  [
    table({ ...claim, check: z.enum(["equals", "at-most", "at-least"]), column: text, paper: z.number() }),
    table({
      ...claim,
      check: z.literal("above"),
      column: text,
      than: table({ variant: text, column: text }).partial(),
    }),
    table({
      ...claim,
      check: z.literal("curve"),
      formula: table({ a: z.number().positive(), b: z.number().positive(), c: z.number().positive() }),
    }),
    table({ ...claim, check: z.literal("fit-error"), paper: z.number() }),
  ],
  "must be one of equals, at-most, at-least, above, curve, fit-error",
);

const grid = table(keysOf(GRID_FLAGS)).partial();

const COMMAND_NAMES = EXPERIMENT_COMMANDS.map(({ name }) => name);

const experiment = {
  version: z.literal(1, "this release reads version 1; upgrade cuckoo-pages").optional(),
  title: text,
  command: z.enum(COMMAND_NAMES, `must be one that an experiment can run: ${COMMAND_NAMES.join(", ")}`),
  figure: z.union([fileName, z.literal(false)], "must be a file name without its extension, or false").optional(),
  quick_trials: z.int().min(2).optional(),
  claim: z.array(claimSchema).default([]),
};

/** The two forms are kept apart, since the errors of a union would not name the key. */
export const WITH_ONE_GRID = table({ ...experiment, grid: grid.default({}).transform((only) => [only]) });
export const WITH_GRIDS = table({ ...experiment, grid: z.array(grid).min(1, "must not be empty") });

export type ExperimentFile = z.infer<typeof WITH_GRIDS>;
export type Claim = ExperimentFile["claim"][number];
