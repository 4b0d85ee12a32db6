// experiments/slurm-sweep.sh, with an sbatch that runs each job at once. test/cluster/run.sh tries it on real Slurm.
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { BIN, ROOT, sandbox } from "../helpers/cli.js";

const SBATCH = `#!/bin/bash
tasks=0
while [[ $1 != /dev/stdin ]]; do [[ $1 == --array=* ]] && tasks=$(seq $(tr - ' ' <<<"\${1#*=}")); shift; done
shift; script=$(cat)
for task in $tasks; do [[ $task == "$NEVER_STARTS" ]] || SLURM_ARRAY_TASK_ID=$task sh -c "$script" job "$@"; done >>log 2>&1
echo 1
`;

const cli = sandbox();
mkdirSync(cli.path("bin"));
writeFileSync(cli.path("bin/sbatch"), SBATCH, { mode: 0o755 });
symlinkSync(BIN, cli.path("bin/cuckoo-pages"));
const text = (name) => readFileSync(cli.path(name), "utf8");
const submit = (words, env) =>
  cli.shell(`"${ROOT}experiments/slurm-sweep.sh" ${words}`, { PATH: `${cli.path("bin")}:${process.env.PATH}`, ...env });

test("the curve is the whole run's, and an earlier run's shards stay out", () => {
  const call = "sweep --variant choose-k --t 2..5 --n 6000 --trials 4";
  submit("run 3 old.csv threshold --n 64 --trials 3");
  submit(`run 2 merged.csv ${call} --fit-out merged-fit.csv`);
  expect(text("merged.csv")).toBe(cli.ok(`${call} --fit-out fit.csv`));
  expect(text("merged-fit.csv")).toBe(text("fit.csv"));

  submit(`run 2 never.csv ${call} --seed 2`, { NEVER_STARTS: "2" });
  expect(text("log")).toMatch(/missing from shard 2\/2.*\n$/);
  expect(submit(`run 2 never.csv ${call} --seed 3`, { TASKS: "2" }).stderr).toMatch(/holds another call/);
});
