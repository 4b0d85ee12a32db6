// Stands in for cuckoo-pages when the manual is tested: the same call, on small tables and with few trials.
import { spawnSync } from "node:child_process";
import { copyFileSync } from "node:fs";
import { constants } from "node:os";

const words = process.argv.slice(2);
const [command] = words;
const after = (flag) => words[words.indexOf(flag) + 1];

if (["threshold", "sweep", "insert-cost", "lookup-cost", "failure"].includes(command) && !words.includes("--help")) {
  if (words.includes("--items") && words.includes("--load")) words[words.indexOf("--items") + 1] = "100";
  else if (!words.includes("--n")) words.push("--n", "4800");
  words.push("--trials", "4");
}
if (command === "filter" && !words.includes("--help")) {
  for (const [flag, small] of Object.entries({ "--items": "24", "--n": "64", "--memory": "256" }))
    if (words.includes(flag)) words[words.indexOf(flag) + 1] = small;
  words.push("--failure", "5%", "--trials", "200");
}
if (words.includes("--churn")) words[words.indexOf("--churn") + 1] = "2";
if (command === "size" && !words.includes("--proved")) {
  words[words.indexOf(words.includes("--items") ? "--items" : "--n") + 1] = "24";
  if (words.includes("--failure")) words[words.indexOf("--failure") + 1] = "1%";
  // A table this small is counted if its inserts give up, which is slow at the default target.
  else if (words.includes("--strategy") || words.includes("--like")) words.push("--failure", "1%");
}
// These experiments have tests of their own.
if (words.some((word) => /experiments\/(field|further)/.test(word))) process.exit(0);
if (command === "reproduce" && !words.some((word) => word.endsWith(".toml"))) {
  const name = words.includes("--only") ? after("--only") : "small";
  copyFileSync(new URL("../fixtures/version-1/small.toml", import.meta.url), `${name}.toml`);
  words.push(`${name}.toml`);
}
const { status, signal, error } = spawnSync(process.execPath, [process.env.BIN, ...words], { stdio: "inherit" });
if (error) throw error;
if (signal) console.error(`cuckoo-pages ${words.join(" ")} died by ${signal}`);
process.exit(signal ? 128 + constants.signals[signal] : status);
