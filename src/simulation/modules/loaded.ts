// The modules that this thread has loaded, and the errors that name one.

import { pathToFileURL } from "node:url";
import type { BucketsFunction, StrategyFunction } from "../../model/scheme.js";
import { RunError, UsageError } from "../../support/errors.js";
import type { ModuleFile } from "./registry.js";

interface Exports {
  strategy: StrategyFunction;
  buckets: BucketsFunction;
}

export const LOADED = new Map<string, { file: ModuleFile; exports: Partial<Exports> }>();

/** A scheme's function, with the parameters that it is to be given. */
export interface Scheme<Make> {
  name: string;
  make: Make;
  params: ModuleFile["params"];
}

export function moduleScheme<Export extends keyof Exports>(name: string, wanted: Export): Scheme<Exports[Export]> {
  const loaded = LOADED.get(name);
  if (!loaded) throw new UsageError(`${name} is a module that this call did not name, so it is not run; give its path`);
  const make = loaded.exports[wanted];
  if (typeof make === "function") return { name, make: make as Exports[Export], params: loaded.file.params };
  const flag = wanted === "strategy" ? "--strategy" : "--variant";
  throw new UsageError(
    `${loaded.file.typedPath} has no "export function ${wanted}(table)", which ${flag} needs; add one`,
  );
}

/** The engine throws this when a scheme breaks the interface. Its message ends in the fix. */
export class Misuse extends Error {}

/** Shows a value that a scheme gave, in a few characters. */
export function shown(value: unknown): string {
  if (value instanceof Promise) return "a promise";
  if (typeof value === "function") return "a function";
  if (typeof value === "object" && value !== null) return Array.isArray(value) ? "an array" : "an object";
  return typeof value === "string" ? JSON.stringify(value.slice(0, 40)) : String(value);
}

/** Describes an error in one line, with the file and with the line of the innermost call that was in the file. */
export function describeFault({ path, typedPath }: ModuleFile, error: unknown): string {
  const stack = error instanceof Error ? (error.stack ?? "") : "";
  const [, after = ""] = stack.split(pathToFileURL(path).href);
  const line = /^(?:\?\w+)?(:\d+)/.exec(after)?.[1] ?? "";
  if (error instanceof Misuse) return `${typedPath}${line}: ${error.message}`;
  const what = error instanceof Error ? `${error.name}: ${error.message.split("\n")[0]}` : `it threw ${shown(error)}`;
  return `${typedPath}${line}: ${what}; mend the module`;
}

/** Blames an error on the scheme that was running. One from a built-in scheme is our own fault, and is left as it is. */
export function blame(name: string, error: unknown): unknown {
  const loaded = LOADED.get(name);
  const isBlamed = error instanceof RunError || error instanceof UsageError;
  return loaded && !isBlamed ? new RunError(describeFault(loaded.file, error)) : error;
}
