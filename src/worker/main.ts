// A worker thread starts here. It does one task at a time, and answers each with a reply.
import { parentPort } from "node:worker_threads";
import { RunError, UsageError } from "../support/errors.js";
import { type Reply, TASKS, type Task } from "./tasks.js";

async function perform({ name, args, modules = [] }: Task): Promise<Reply> {
  const run = (await TASKS[name]()) as (...args: Task["args"]) => unknown;
  try {
    if (modules.length > 0) await (await import("../simulation/modules/load.js")).loadOnWorker(modules);
    const started = performance.now();
    return { result: await run(...args), seconds: (performance.now() - started) / 1000 };
  } catch (error) {
    if (error instanceof UsageError || error instanceof RunError)
      return { refusal: error.name, message: error.message };
    throw error;
  }
}

parentPort?.on("message", async (task: Task) => parentPort?.postMessage(await perform(task)));
