// Sends chunks to a descriptor or a stream.
import { writeSync } from "node:fs";
import { setTimeout as sleep, setImmediate as yieldToSignals } from "node:timers/promises";
import { codeOf } from "../../support/system-errors.js";
import { interruptibly, isWindingUp } from "../signals.js";

export type Chunk = string | Uint8Array;
export type Sink = (chunk: Chunk) => Promise<void>;

const CHUNK_LENGTH = 2 ** 16;

/** Hands over the chunks in large pieces. Ctrl-C exits, after `cleanUp`. */
export function pour(chunks: Iterable<Chunk>, write: Sink, cleanUp?: () => void): Promise<void> {
  const pourAll = async (signal?: AbortSignal): Promise<void> => {
    signal?.addEventListener("abort", () => {
      cleanUp?.();
      process.exit();
    });
    let text = "";
    for (const chunk of chunks) {
      if (typeof chunk === "string") text += chunk;
      if (typeof chunk === "string" && text.length < CHUNK_LENGTH) continue;
      await write(typeof chunk === "string" ? text : chunk);
      text = "";
      await yieldToSignals();
    }
    await write(text);
  };
  // After an interruption, what is written is the finished part of the result, and must not be cut off too.
  return isWindingUp() ? pourAll() : interruptibly(pourAll);
}

export function sinkOf(descriptor: number): Sink {
  // These go through Node's own streams, so that the writes keep their order with any others.
  const stream = descriptor === 1 ? process.stdout : descriptor === 2 ? process.stderr : undefined;
  if (stream)
    return (chunk) => new Promise((done, fail) => stream.write(chunk, (error) => (error ? fail(error) : done())));
  return async (chunk) => {
    const bytes = typeof chunk === "string" ? Buffer.from(chunk) : chunk;
    for (let written = 0; written < bytes.length; ) {
      try {
        written += writeSync(descriptor, bytes, written);
      } catch (error) {
        // A pipe that is shared with stdout does not block when it is full.
        if (codeOf(error) !== "EAGAIN") throw error;
        await sleep(1);
      }
    }
  };
}
