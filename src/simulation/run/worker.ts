import { parentPort } from "node:worker_threads";
import { RunError, UsageError } from "../../support/errors.js";
import type { Reply, Task } from "./task.js";

async function perform({ module, name, args }: Task): Promise<Reply> {
  const exported = (await import(module))[name];
  const started = performance.now();
  try {
    return { result: await exported(...args), seconds: (performance.now() - started) / 1000 };
  } catch (error) {
    // An error loses its class on the way to another thread.
    if (error instanceof UsageError || error instanceof RunError)
      return { refusal: error.name, message: error.message };
    throw error;
  }
}

parentPort?.on("message", async (task: Task) => parentPort?.postMessage(await perform(task)));
