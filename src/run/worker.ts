import { parentPort } from "node:worker_threads";
import { type Block, measure } from "./measure.js";

parentPort?.on("message", (block: Block) => parentPort?.postMessage(measure(block)));
