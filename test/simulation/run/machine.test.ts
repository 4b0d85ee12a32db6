import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { expect, test } from "vitest";
import { groupLimits, thisMachine } from "../../../src/simulation/run/machine.js";
import { sandbox } from "../../helpers/cli.js";

const { path } = sandbox();

function systemWith(name, membership, groupFiles) {
  const files = Object.entries(groupFiles).map(([file, text]) => [`sys/fs/cgroup/${file}`, text]);
  for (const [file, text] of [["proc/self/cgroup", membership], ...files]) {
    mkdirSync(dirname(path(`${name}/${file}`)), { recursive: true });
    writeFileSync(path(`${name}/${file}`), `${text}\n`);
  }
  return path(name);
}

test("a limit on a parent group counts, as under Slurm", () => {
  const root = systemWith("slurm", "0::/slurm/job_7/step_0/task_0", {
    "slurm/job_7/memory.max": 2 ** 27,
    "slurm/job_7/cpu.max": "50000 100000",
    "slurm/job_7/step_0/memory.max": 2 ** 30,
    "slurm/job_7/step_0/task_0/memory.max": "max",
    "slurm/job_7/step_0/task_0/cpu.max": "max 100000",
  });
  expect(thisMachine(root)).toMatchObject({ cores: 1, totalBytes: 2 ** 27 });
});

test("so does one of version 1, in a container that sees its own group as the root", () => {
  const root = systemWith("docker", "4:memory:/docker/abc\n2:cpu,cpuacct:/docker/abc", {
    "memory/memory.limit_in_bytes": 2 ** 29,
    "cpu,cpuacct/cpu.cfs_quota_us": 250000,
    "cpu,cpuacct/cpu.cfs_period_us": 100000,
  });
  expect(groupLimits(root)).toEqual({ cores: 3, bytes: 2 ** 29, freeBytes: 2 ** 29 });
});

test("what is free lies below a parent's memory.high, less what its group uses beyond idle cache", () => {
  const root = systemWith("busy", "0::/user/run", {
    "user/memory.high": 900e5,
    "user/memory.current": 700e5,
    "user/memory.stat": "anon 60000000\nactive_file 5\ninactive_file 10000000",
    "user/run/memory.max": 800e5,
    "user/run/memory.high": "max",
    "user/run/memory.current": 100e5,
  });
  expect(thisMachine(root)).toMatchObject({ totalBytes: 800e5, freeBytes: 300e5 });
  const first = systemWith("old", "4:memory:/", {
    "memory/memory.limit_in_bytes": 900,
    "memory/memory.usage_in_bytes": 800,
    "memory/memory.stat": "inactive_file 1\ntotal_inactive_file 50",
  });
  expect(groupLimits(first).freeBytes).toBe(150);
});

test("no groups and no quota are no limit", () => {
  const root = systemWith("free", "2:cpu:/", { "cpu/cpu.cfs_quota_us": -1, "cpu/cpu.cfs_period_us": 100000 });
  for (const each of [root, path("none")])
    expect(groupLimits(each)).toEqual({ cores: Infinity, bytes: Infinity, freeBytes: Infinity });
});
