// From an experiment file to goals, with every check that can be made before any work.
import { basename } from "node:path";
import type { Notify } from "../model/errors.js";
import { UsageError } from "../model/errors.js";
import { suggest } from "../model/suggest.js";
import { isText } from "../report/columns.js";
import { setupCells } from "../report/rows/setup.js";
import { groupRows } from "../report/settings.js";
import { REPORTERS } from "../report/summary.js";
import type { Row } from "../report/table.js";
import { type StudyFlags, toFlags } from "../request/flags.js";
import { parseSeed, parseStudy, type Study } from "../request/study.js";
import { MIN_POINTS } from "../stats/curve.js";
import { keyFault, readExperiment } from "./files.js";
import type { Claim, ExperimentFile } from "./schema.js";
import { pairUp, select } from "./select.js";

export interface Experiment extends Study {
  name: string;
  title: string;
  /** Experiments that name one figure share it. */
  figure: string | null;
  /** With these, its command prints the same rows. */
  flags: StudyFlags;
  /** It runs fewer trials than its tolerances were chosen for. */
  shortened: boolean;
  claims: Claim[];
}

export interface Overrides {
  quick?: boolean;
  trials?: string;
  seed?: string;
}

export function experimentName(path: string): string {
  const name = basename(path)
    .replace(/\.toml$/i, "")
    .replace(/[^\p{L}\p{N}_.-]/gu, "-")
    .replace(/^[.-]/, "_");
  return name.toLowerCase() === "claims" ? `${name}-experiment` : name;
}

/** The grid meets the flags' own checks, with its keys in the place of their names. */
function studyOf(path: string, { command, grid }: ExperimentFile, flags: StudyFlags, notify: Notify): Study {
  const misplaced = [
    command !== "insert-cost" && "window",
    command !== "failure" && "items",
    /^(sweep|threshold)$/.test(command) && "load",
  ];
  const key = misplaced.find((name) => name && name in grid);
  if (key) throw keyFault(path, ["grid", key], `${command} has no use for it; remove it, or change the command`);
  try {
    return parseStudy(command, flags, notify);
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    throw new UsageError(
      `${path}: ${error.message.replace(/--([a-z-]+)/g, (_, flag) => `grid.${flag.replace("-", "_")}`)}`,
    );
  }
}

/** Returns the key that is wrong and why. `rows` have only their settings. */
function claimFault(claim: Claim, { command }: Study, rows: Row[]): [key: string, message: string] | undefined {
  const selected = select(rows, claim.where);
  if (selected.length === 0) return ["where", "selects no row of the grid; mend it, or widen the grid"];
  if (claim.check === "curve" || claim.check === "fit-error") {
    if (command !== "sweep" && command !== "threshold") return ["check", 'needs loads; use command = "sweep"'];
    const enough = groupRows(selected, ["variant", "d", "k"]).every(
      (group) => groupRows(group, ["t"]).length >= MIN_POINTS,
    );
    return enough
      ? undefined
      : ["where", `selects fewer than ${MIN_POINTS} page sizes for a curve; widen it, or the grid`];
  }
  const columns = REPORTERS[command].columns.filter((column) => !isText(column));
  const unknown = (column: string): string => `${command} has no numeric column ${column}; ${suggest(column, columns)}`;
  if (!columns.includes(claim.column)) return ["column", unknown(claim.column)];
  if (claim.check !== "above") return undefined;
  const { variant, column } = claim.than;
  if (variant === undefined && column === undefined) return ["than", "is empty; name a variant or a column"];
  if (column !== undefined && !columns.includes(column)) return ["than.column", unknown(column)];
  return pairUp(rows, claim).length > 0 ? undefined : ["than.variant", "has no row to compare; add it to the grid"];
}

export async function loadExperiment(path: string, overrides: Overrides, notify: Notify): Promise<Experiment> {
  const file = await readExperiment(path);
  const name = experimentName(path);
  const { max_kicks: maxKicks, max_probes: maxProbes, ...grid } = file.grid;
  const ownFlags = toFlags({ ...grid, maxKicks, maxProbes });
  const full = studyOf(path, file, ownFlags, (message) => notify(`${name}: ${message}`));

  const rows = full.goals.map((goal) => ({ ...goal, ...setupCells(goal) }));
  for (const [index, claim] of file.claim.entries()) {
    const fault = claimFault(claim, full, rows);
    if (fault) throw keyFault(path, ["claim", index, fault[0]], fault[1]);
  }

  const fullTrials = full.goals[0].trials;
  const quickTrials = Math.min(fullTrials, file.quick_trials ?? Math.max(2, Math.ceil(fullTrials / 5)));
  const trials = overrides.trials ?? String(overrides.quick ? quickTrials : fullTrials);
  const flags = { ...ownFlags, trials, seed: overrides.seed ?? full.goals[0].seed };
  if (overrides.seed !== undefined) parseSeed(overrides.seed, notify);
  const study = parseStudy(file.command, flags, () => {});
  const figure = file.figure === false ? null : (file.figure ?? name);
  return {
    ...study,
    name,
    title: file.title,
    figure,
    flags,
    shortened: study.goals[0].trials < fullTrials,
    claims: file.claim,
  };
}
