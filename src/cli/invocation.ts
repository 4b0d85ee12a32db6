import type { Notes } from "./stderr.js";

/** The arguments of a file in commands/. Each names the options that it reads, all of which may be missing. */
export interface Invocation<Options extends object = object> {
  command: string;
  options: Options;
  files: string[];
  notes: Notes;
}
