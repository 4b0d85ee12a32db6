import type { StudyFlags } from "./flags.js";

export function flagWords(flags: StudyFlags): string[] {
  return Object.entries(flags).flatMap(([name, value]: [string, string | string[]]) =>
    [value].flat().flatMap((each) => [`--${name.replace(/[A-Z]/, (letter) => `-${letter.toLowerCase()}`)}`, each]),
  );
}

/** A call of this program that can be pasted into a POSIX shell. */
export function commandLine(words: string[]): string {
  const quoted = words.map((word) => (/^[\w.,:%/+=-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`));
  return ["cuckoo-pages", ...quoted].join(" ");
}
