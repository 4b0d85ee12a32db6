// Turns an experiment file into goals, with every check that can be made before any work.

import { basename } from "node:path";
import { MIN_POINTS } from "../math/stats/curve.js";
import { columnOf } from "../model/settings.js";
import { commandNamed, isStudy, loadDirectCommand, loadStudy } from "../questions/index.js";
import type { Flags } from "../request/flags.js";
import { parseTrials } from "../request/setups.js";
import { toFlags } from "../request/shell.js";
import { parseSeed } from "../request/values.js";
import type { Columns } from "../results/rows/columns.js";
import { groupRows } from "../results/rows/grouping.js";
import type { Row } from "../results/rows/output-table.js";
import { setupCells } from "../results/rows/setting-columns.js";
import type { Goal } from "../simulation/run/series.js";
import type { Notify } from "../support/errors.js";
import { UsageError } from "../support/errors.js";
import { suggest } from "../support/suggest.js";
import { keyFault, readExperiment } from "./files.js";
import { withModulePaths } from "./modules.js";
import type { Claim, ExperimentFile } from "./schema.js";
import { pairUp, select } from "./select.js";

export interface Experiment {
  command: string;
  /** A direct command has no goals. */
  goals: Goal[];
  name: string;
  title: string;
  /** Experiments that name the same figure share it. */
  figure: string | null;
  /** The command prints the experiment's rows if it is given these flags. */
  flags: Flags;
  /** The flags of the experiment's further grids, if it has several. */
  moreFlags?: Flags[];
  /** The experiment runs fewer trials than its tolerances were chosen for. */
  shortened: boolean;
  claims: Claim[];
}

export interface Overrides {
  quick?: boolean;
  allowCode?: boolean;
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

function flagsOf(path: string, command: string, grid: ExperimentFile["grid"][number]): Flags {
  const values = Object.entries(grid).map(([key, value]) => {
    const flag = commandNamed(command).flags.find(({ name }) => columnOf(name) === key);
    if (!flag) throw keyFault(path, ["grid", key], `${command} has no use for it; remove it, or change the command`);
    return [flag.name, value];
  });
  return toFlags(Object.fromEntries(values));
}

/** What a grid asks for: its columns, its rows as far as they are known, and the trials that are known to be needed. */
interface GridPlan {
  columns: Columns;
  rows: Row[];
  goals: Goal[];
}

async function planOf(command: string, flags: Flags, notify: Notify): Promise<GridPlan> {
  if (!isStudy(command)) {
    const { columns, asked = [] } = (await loadDirectCommand(command))(flags, [], () => {});
    return { columns, rows: asked, goals: [] };
  }
  const study = await loadStudy(command);
  const goals = study.goals(flags, notify);
  const rows = goals.map(({ shown, ...goal }) => ({
    ...goal,
    ...study.keysOf?.({ ...goal, shown }),
    ...setupCells(goal),
  }));
  return { columns: study.columns, rows, goals };
}

/** A grid meets the flags' own checks, so this rewords their errors to name its keys. */
function inKeys(path: string, error: unknown): never {
  if (!(error instanceof UsageError)) throw error;
  throw new UsageError(
    `${path}: ${error.message.replace(/--([a-z-]+)/g, (_, flag) => `grid.${flag.replaceAll("-", "_")}`)}`,
  );
}

/** Returns the key that is wrong and why. `rows` have only their settings. */
function claimFault(
  claim: Claim,
  command: string,
  all: Columns,
  rows: Row[],
): [key: string, message: string] | undefined {
  const selected = select(rows, claim.where);
  if (selected.length === 0) return ["where", "selects no row of the grid; mend it, or widen the grid"];
  if (claim.check === "curve" || claim.check === "fit-error") {
    if (!all.load_mean) return ["check", 'needs loads; use command = "sweep"'];
    const enough = groupRows(selected, ["variant", "d", "k"]).every(
      (group) => groupRows(group, ["t"]).length >= MIN_POINTS,
    );
    return enough
      ? undefined
      : ["where", `selects fewer than ${MIN_POINTS} page sizes for a curve; widen it, or the grid`];
  }
  const columns = Object.keys(all).filter((name) => all[name].type !== "text");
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
  const grids: (GridPlan & { flags: Flags })[] = [];
  for (const grid of file.grid) {
    const flags = withModulePaths(path, flagsOf(path, file.command, grid), overrides.allowCode ?? false);
    const planning = planOf(file.command, flags, (message) => notify(`${name}: ${message}`));
    grids.push({ flags, ...(await planning.catch((error) => inKeys(path, error))) });
  }

  const rows = grids.flatMap((grid) => grid.rows);
  for (const [index, claim] of file.claim.entries()) {
    const fault = claimFault(claim, file.command, grids[0].columns, rows);
    if (fault) throw keyFault(path, ["claim", index, fault[0]], fault[1]);
  }

  if (overrides.seed !== undefined) parseSeed(overrides.seed, notify);
  const study = isStudy(file.command) && (await loadStudy(file.command));
  const runs = grids.map(({ flags: own, rows: [first] }) => {
    const seed = overrides.seed ?? `${first.seed}`;
    // A direct command chooses its own trials.
    if (!study) return { flags: { ...own, seed }, goals: [], isShortened: false };
    const fullTrials = parseTrials(own.trials);
    const quickTrials = Math.min(fullTrials, file.quick_trials ?? Math.max(2, Math.ceil(fullTrials / 5)));
    const trials = overrides.trials ?? String(overrides.quick ? quickTrials : fullTrials);
    const flags = { ...own, trials, seed };
    return { flags, goals: study.goals(flags, () => {}), isShortened: parseTrials(trials) < fullTrials };
  });
  const [flags, ...moreFlags] = runs.map((run) => run.flags);
  const figure = file.figure === false ? null : (file.figure ?? name);
  return {
    command: file.command,
    goals: runs.flatMap(({ goals }) => goals),
    name,
    title: file.title,
    figure,
    flags,
    ...(moreFlags.length > 0 && { moreFlags }),
    shortened: runs.some(({ isShortened }) => isShortened),
    claims: file.claim,
  };
}
