import { expect, test } from "vitest";
import { Pool } from "../../../dist/simulation/run/pool.js";

function tasksThat(action) {
  const module = `data:text/javascript,export function act(number) { ${action} }`;
  return [0, 1, 2].map((number) => ({ module, name: "act", args: [number] })).values();
}

test.each([
  ["exits", "process.exit(0)", /a worker died.*code 0/],
  ["throws", "throw new Error('boom')", /a worker died.*boom/],
])("a worker that %s is an error, and stops the others", async (_, death, message) => {
  const tasks = tasksThat(`if (number === 1) { ${death} } for (;;);`);
  await expect(new Pool().run(tasks, () => {}, 2)).rejects.toThrow(message);
});

test("an abort stops workers in the middle of their tasks", async () => {
  const controller = new AbortController();
  const results = [];
  const onResult = (_, result) => results.push(result) && controller.abort();
  const run = new Pool().run(tasksThat("while (number > 0); return number;"), onResult, 2, controller.signal);
  await expect(run).rejects.toThrow(/abort/);
  expect(results).toEqual([0]);
});
