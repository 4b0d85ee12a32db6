import { expect, test } from "vitest";
import { runBlocks } from "../../src/run/pool.js";

const workerThat = (action) =>
  new URL(
    `data:text/javascript,import { parentPort as port } from "node:worker_threads"; port.on("message", (block) => { ${action} })`,
  );

test.each([
  ["exits", "process.exit(0)", /a worker died.*code 0/],
  ["throws", "throw new Error('boom')", /a worker died.*boom/],
])("a worker that %s is an error, and stops the others", async (_, death, message) => {
  const script = workerThat(`if (block === 1) { ${death} } for (;;);`);
  await expect(runBlocks([0, 1, 2].values(), () => {}, { jobs: 2, script })).rejects.toThrow(message);
});

test("an abort stops workers in the middle of their blocks", async () => {
  const controller = new AbortController();
  const results = [];
  const onResult = (block) => results.push(block) && controller.abort();
  const script = workerThat("while (block > 0); port.postMessage([]);");
  await runBlocks([0, 1, 2].values(), onResult, { jobs: 2, script, signal: controller.signal });
  expect(results).toEqual([0]);
});
