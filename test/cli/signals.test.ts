import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { BIN, rowsOf, sandbox, until } from "../helpers/cli.js";

const cli = sandbox();
const text = (name) => (existsSync(cli.path(name)) ? readFileSync(cli.path(name), "utf8") : "");
const ENDLESS = "threshold --n 64 --n 2^24 --strategy bfs --trials 1 --jobs 1";
const lacksTerminal = !process.env.CI && spawnSync("script", ["--version"]).status !== 0;

/** util-linux's script gives the shell a terminal of its own. */
function inTerminal(commands) {
  const env = { ...process.env, BIN, SHELL: "/bin/bash" };
  return spawn("script", ["-qec", commands, "/dev/null"], {
    cwd: cli.folder,
    env,
    stdio: ["pipe", "ignore", "ignore"],
  });
}

test("with no terminal, a hang-up is ignored", async () => {
  const { child, ended } = cli.start("threshold --n 2^18 --trials 12 --jobs 1 --journal nohup.journal");
  await until(() => text("nohup.journal").includes('"series"'));
  expect(child.kill("SIGHUP")).toBe(true);
  const { status, stdout } = await ended;
  expect([status, rowsOf(stdout)[0].trials]).toEqual([0, "12"]);
});

test.skipIf(lacksTerminal)("so it is under BSD's nohup, which leaves only the input on the terminal", async () => {
  const call = "threshold --n 2^18 --trials 12 --jobs 1 --journal bsd.journal";
  const terminal = inTerminal(`node "$BIN" ${call} </dev/tty >bsd.csv 2>&1 & echo $! >pid; wait $!; echo $? >status`);
  await until(() => text("bsd.journal").includes('"series"'));
  process.kill(Number(text("pid")), "SIGHUP");
  await once(terminal, "exit");
  expect([text("status"), text("bsd.csv")]).toEqual(["0\n", expect.stringMatching(/,exact,,,0,12,/)]);
});

test.skipIf(lacksTerminal)("when its terminal goes, a run winds up", async () => {
  const terminal = inTerminal(`node "$BIN" ${ENDLESS} --journal gone.journal >gone.csv; :`);
  await until(() => text("gone.journal").includes('"series"'));
  terminal.kill("SIGKILL");
  await expect.poll(() => rowsOf(text("gone.csv")), { timeout: 30_000 }).toMatchObject([{ n: "64" }]);
});

test.skipIf(lacksTerminal)("Ctrl-C on a terminal winds up, and ends the shell's loop", async () => {
  const terminal = inTerminal(
    `for k in 2 3; do [ $k = 3 ] && touch went-on || node "$BIN" ${ENDLESS} --journal loop.journal >loop.csv; done`,
  );
  await until(() => text("loop.journal").includes('"series"'));
  terminal.stdin.write("\x03");
  await once(terminal, "exit");
  expect(rowsOf(text("loop.csv"))).toMatchObject([{ n: "64" }]);
  expect(existsSync(cli.path("went-on"))).toBe(false);
});

test("theory shows its progress, and answers Ctrl-C", async () => {
  const { child, ended } = cli.start("threshold --n 1024 --d 2..40 --t 256..512:2 --trials 1 --jobs 1");
  const [said] = await once(child.stderr, "data");
  const [shown] = /limits and bounds/.test(said) ? [said] : await once(child.stderr, "data");
  child.kill("SIGINT");
  expect(`${shown}`).toMatch(/progress: \d+ of 5,031 limits and bounds/);
  expect((await ended).status).toBe(130);
});
