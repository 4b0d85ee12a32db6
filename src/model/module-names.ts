// How a user's module is spelled: as a path with parameters in a flag, and with a digest in rows and journals.
// This file loads for --help.

/** As a flag takes it, such as ./biased.js:bias=0.9, or as a row has it, such as biased.js:bias=0.9#1a2b3c4d. */
export type ModuleName = `${string}.js${string}` | `${string}.mjs${string}`;

const MODULE = /^(.+?\.m?js)((?::[^:#]*)*)(?:#([0-9a-f]{8}))?$/s;

export interface ModuleParts {
  path: string;
  /** Each parameter as it was typed, such as "bias=0.9". */
  params: string[];
  digest: string | undefined;
}

export function isModule(text: unknown): text is ModuleName {
  return typeof text === "string" && MODULE.test(text);
}

export function moduleParts(name: ModuleName): ModuleParts {
  const [, path, params, digest] = MODULE.exec(name) as string[];
  return { path, params: params.split(":").slice(1), digest };
}

/** The file's name and the parameters, with no folder and no digest. Any other text is returned as it is. */
export function moduleStem<Text>(text: Text): Text | string {
  if (!isModule(text)) return text;
  const { path, params } = moduleParts(text);
  return [path.replace(/^.*[/\\]/s, ""), ...params].join(":");
}
