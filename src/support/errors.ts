/** The call was wrong. The message is one line that names the cause and the fix. */
export class UsageError extends Error {
  override name = "UsageError";
}

/** The call was right, but the run could not finish. */
export class RunError extends Error {
  override name = "RunError";
}

/** Receives a note on what was adjusted or left out. */
export type Notify = (message: string) => void;
