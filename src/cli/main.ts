import { readFileSync } from "node:fs";

/** Answers a bare --help or --version itself, since loading the commands would double their time. The build writes the overview. */
export async function main(): Promise<void> {
  // A closed pipe is no error, and a failed write of data is reported where it happens.
  for (const stream of [process.stdout, process.stderr]) stream.on("error", () => {});
  const call = process.argv.slice(2).join(" ");
  if (call === "--help") process.stdout.write(readFileSync(new URL("overview.txt", import.meta.url)));
  else if (call === "--version") process.stdout.write(`${(await import("../support/version.js")).VERSION}\n`);
  else await (await import("./program.js")).runProgram();
}
