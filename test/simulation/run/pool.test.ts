import { expect, test } from "vitest";
import { Pool } from "../../../dist/simulation/run/pool.js";

/** Runs three tasks on two workers, which do `action` with the task's `number` and reply with what it returns. */
function runTasks(action, onResult, signal) {
  const code = `import { parentPort } from "node:worker_threads";
    parentPort.on("message", ({ args: [number] }) => parentPort.postMessage({ result: (() => { ${action} })() }));`;
  const tasks = [0, 1, 2].map((number) => ({ args: [number] })).values();
  return new Pool(new URL(`data:text/javascript,${encodeURIComponent(code)}`)).run(tasks, onResult, 2, signal);
}

test.each([
  ["exits", "process.exit(0)", /a worker died.*code 0/],
  ["throws", "throw new Error('boom')", /a worker died.*boom/],
])("a worker that %s is an error, and stops the others", async (_, death, message) => {
  await expect(runTasks(`if (number === 1) { ${death} } for (;;);`, () => {})).rejects.toThrow(message);
});

test("an abort stops workers in the middle of their tasks", async () => {
  const controller = new AbortController();
  const results = [];
  const onResult = (_, result) => results.push(result) && controller.abort();
  const run = runTasks("while (number > 0); return number;", onResult, controller.signal);
  await expect(run).rejects.toThrow(/abort/);
  expect(results).toEqual([0]);
});
