/** How far one stage of the work has come. */
export interface Status {
  /** With a total, this is what is counted, in the plural. Without one, it is what is being done. */
  what: string;
  done?: number;
  total?: number;
  /** Gives the share of the work that is done, and the seconds that are left once they can be told. */
  forecast?(): { share: number; secondsLeft?: number };
}

/** The caller of long work, who can follow it and stop it. */
export interface Watcher {
  /** If this aborts, the work rejects with its reason. */
  signal?: AbortSignal;
  /** Each stage first reports with nothing done. */
  onStatus?: (status: Status) => void;
}

export function readingStatus(name: string, bytes: number): Status {
  return { what: `reading ${name}: ${Math.floor(bytes / 1e6)} MB` };
}
