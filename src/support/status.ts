/** How far one stage of the work has come. */
export interface Status {
  /** With a total, what is counted, in the plural. Without one, what is being done. */
  what: string;
  done?: number;
  total?: number;
  /** By cost: the share that is done, and once there is a measure of it the seconds that are left. */
  forecast?(): { share: number; secondsLeft?: number };
}

/** Whoever waits for long work. */
export interface Watcher {
  /** The work then rejects with its reason. */
  signal?: AbortSignal;
  /** Each stage first reports with nothing done. */
  onStatus?: (status: Status) => void;
}

export function readingStatus(name: string, bytes: number): Status {
  return { what: `reading ${name}: ${Math.floor(bytes / 1e6)} MB` };
}
