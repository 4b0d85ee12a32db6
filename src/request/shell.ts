// Converts between values in code or files, flags, and the words of a shell.
import { flagOf } from "../model/settings.js";
import type { Flags } from "./flags.js";
import { joinList } from "./lists.js";

/**
 * Spells values from code or a file as flags, so that they meet the same checks. A switch stays, and null is dropped.
 */
export function toFlags(values: object): Flags {
  const spell = (name: string, value: unknown): unknown => {
    if (value instanceof RegExp) return `${value.flags.replace(/[^ims]/g, "").replace(/.+/, "(?$&)")}${value.source}`;
    const texts = [value].flat().map(String);
    return typeof value === "boolean" && name !== "n" ? value : name === "n" ? texts : joinList(texts);
  };
  const given = Object.entries(values).filter(([, value]) => value !== undefined && value !== null);
  return Object.fromEntries(given.map(([name, value]) => [name, spell(name, value)]));
}

export function flagWords(flags: Flags): string[] {
  const wordsOf = (name: string, value: string | boolean): string[] => {
    if (typeof value === "string") return [flagOf(name), value];
    return value ? [flagOf(name)] : name === "powerOfTwo" ? ["--no-power-of-two"] : [];
  };
  return Object.entries(flags).flatMap(([name, value]) => [value].flat().flatMap((each) => wordsOf(name, each)));
}

/** A call of this program that can be pasted into a POSIX shell. */
export function commandLine(words: string[]): string {
  const quoted = words.map((word) => (/^[\w.,:%/+=-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`));
  return ["cuckoo-pages", ...quoted].join(" ");
}
