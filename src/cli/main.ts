/** Answers a bare --help or --version itself, since loading the argument parser would double their time. */
export async function main(): Promise<void> {
  // A closed pipe is no error, and a failed write of data is reported where it happens.
  for (const stream of [process.stdout, process.stderr]) stream.on("error", () => {});
  const call = process.argv.slice(2).join(" ");
  if (call === "--help") process.stdout.write((await import("./catalogue.js")).overview());
  else if (call === "--version") process.stdout.write(`${(await import("../model/version.js")).VERSION}\n`);
  else await (await import("./program.js")).runProgram();
}
