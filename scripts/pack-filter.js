// Packs the built filter alone, as cuckoo-pages-filter. Any arguments go to `npm pack`, such as --pack-destination.
import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const { version, license, engines, exports } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
const entry = exports["./filter"];
const manifest = {
  name: "cuckoo-pages-filter",
  version,
  description: "A small cuckoo filter with deletes, and no dependencies",
  keywords: ["cuckoo-filter", "bloom-filter", "set"],
  license,
  type: "module",
  engines,
  // Older tools do not read `exports`, and take these two.
  main: entry.require.default,
  types: entry.require.types,
  exports: entry,
};

const folder = mkdtempSync(join(tmpdir(), "cuckoo-pages-filter-"));
process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
for (const path of ["dist/filter", "dist/filter-commonjs", "LICENSE"])
  cpSync(join(root, path), join(folder, path), { recursive: true });
cpSync(join(root, "src/filter/README.md"), join(folder, "README.md"));
writeFileSync(join(folder, "package.json"), `${JSON.stringify(manifest, null, 2)}\n`);
// npm's own script is run by Node, since Windows has no program called npm.
const npm = process.env.npm_execpath ? [process.execPath, process.env.npm_execpath] : ["npm"];
execFileSync(npm[0], [...npm.slice(1), "pack", "--loglevel", "error", folder, ...process.argv.slice(2)], {
  stdio: "inherit",
});
