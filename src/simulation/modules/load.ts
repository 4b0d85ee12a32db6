// Loads a user's modules, and keeps them from spoiling the output or the repeatability of a run.

import { spawnSync } from "node:child_process";
import { readFileSync, writeSync } from "node:fs";
import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import { UsageError } from "../../support/errors.js";
import { codeOf } from "../../support/system-errors.js";
import { describeFault, LOADED, Misuse } from "./loaded.js";
import type { ModuleFile } from "./registry.js";

function refuseRandom(): never {
  throw new Misuse("Math.random would give a trial that cannot be repeated; use random(bound), which is seeded");
}

/** Writes at once, so that the last words of a module that then hangs or throws are not lost with its thread. */
function writeToStderr(chunk: string | Uint8Array): boolean {
  const bytes = Buffer.from(chunk);
  for (let written = 0; written < bytes.length; ) {
    try {
      written += writeSync(2, bytes, written);
    } catch (error) {
      // A full pipe is tried again, and a closed one is no reason to stop the run.
      if (codeOf(error) !== "EAGAIN") break;
    }
  }
  return true;
}

/** Refuses Math.random, and sends stdout to stderr. Returns a function that undoes both. */
function confine(): () => void {
  const [{ random }, { write: out }, { write: err }] = [Math, process.stdout, process.stderr];
  Math.random = refuseRandom;
  process.stdout.write = process.stderr.write = writeToStderr;
  return () => {
    [Math.random, process.stdout.write, process.stderr.write] = [random, out, err];
  };
}

/** The error of a failed import does not say where the syntax is wrong, but Node's own check does. */
function syntaxFault({ text, typedPath }: ModuleFile): string | undefined {
  const { stderr } = spawnSync(process.execPath, ["--check", "--input-type=module"], { input: text, encoding: "utf8" });
  const [, line, message] = /^\[stdin\]:(\d+)$.*^(SyntaxError: [^\n]*)/ms.exec(stderr ?? "") ?? [];
  return line && `${typedPath}:${line}: ${message}; mend the module`;
}

function loadingError(file: ModuleFile, error: unknown): UsageError {
  return new UsageError((error instanceof SyntaxError && syntaxFault(file)) || describeFault(file, error));
}

async function importFile({ path, text }: ModuleFile): Promise<object> {
  const { href } = pathToFileURL(path);
  // The text is used where the file would be taken for CommonJS, or has been edited since its digest was taken.
  const importText = (): Promise<object> =>
    import(`data:text/javascript,${encodeURIComponent(`${text}\n//# sourceURL=${href}`)}`);
  if (readFileSync(path, "utf8") !== text) return importText();
  return import(href).catch((error) => (error instanceof SyntaxError ? importText() : Promise.reject(error)));
}

/** Loads modules on a worker thread, which stays confined from then on. */
export async function loadOnWorker(files: ModuleFile[]): Promise<void> {
  confine();
  // Node would warn of a .js file whose package.json names no type.
  process.removeAllListeners("warning");
  for (const file of files.filter(({ name }) => !LOADED.has(name))) {
    const exports = await importFile(file).catch((error) => Promise.reject(loadingError(file, error)));
    LOADED.set(file.name, { file, exports });
  }
}

/** Runs `work` on the caller's own thread, with the modules loaded. */
export function withModules<Result>(files: ModuleFile[], work: () => Result): Result {
  if (files.length === 0) return work();
  const release = confine();
  try {
    for (const file of files) {
      // Node loads a file only once, and would run the old text under the new digest.
      if ([...LOADED.values()].some((other) => other.file.path === file.path && other.file.text !== file.text))
        throw new UsageError(`${file.typedPath} has been edited since this process loaded it; start the process again`);
      try {
        LOADED.set(file.name, { file, exports: createRequire(import.meta.url)(file.path) });
      } catch (error) {
        throw loadingError(file, error);
      }
    }
    return work();
  } finally {
    release();
  }
}
