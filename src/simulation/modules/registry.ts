// The modules that the user has named in this process. Only a flag or an option can add one. A name that comes from a
// journal or a results file is not here, so reading those can never run code.

import type { ModuleName } from "../../model/module-names.js";

export interface ModuleFile {
  name: ModuleName;
  /** Messages name the file as the user did. */
  typedPath: string;
  path: string;
  /** The text that the name's digest is of. */
  text: string;
  params: Record<string, number | string>;
}

const FILES = new Map<string, ModuleFile>();

export function registerModule(file: ModuleFile): void {
  FILES.set(file.name, file);
}

/** The registered modules whose names occur anywhere in `value`, such as the arguments of a task. */
export function modulesIn(value: unknown): ModuleFile[] {
  if (FILES.size === 0) return [];
  const text = JSON.stringify(value);
  return [...FILES.values()].filter(({ name }) => text.includes(JSON.stringify(name)));
}
