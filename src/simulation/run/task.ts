// The messages between the pool and a worker.

/** A call of a function that a module exports. A worker loads only the modules of its tasks. */
export interface Task {
  module: string;
  name: string;
  args: unknown[];
}

/** `refusal` is the name of the error's class. */
export type Reply = { result: unknown; seconds: number } | { refusal: string; message: string };
