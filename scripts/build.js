// Compiles the WebAssembly kernel and then the TypeScript, and copies in the font. npx runs this before every call from a checkout,
// so it does nothing, and touches nothing, while the sources are unchanged.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

const KERNEL_MODULE = join("src", "simulation", "engine", "kernel.generated.ts");
const STAMP = join("dist", ".sources");

function digestSources() {
  const sources = readdirSync("src", { recursive: true })
    .map((name) => join("src", name))
    .filter((path) => path.endsWith(".ts") && path !== KERNEL_MODULE);
  const hash = createHash("sha256");
  for (const path of [...sources.sort(), "package.json", "tsconfig.json", "tsconfig.filter.json", "scripts/build.js"]) {
    hash.update(path).update(readFileSync(path));
  }
  return hash.digest("hex");
}

function filesIn(folder) {
  return readdirSync(folder, { recursive: true }).filter((name) =>
    statSync(join(folder, name), { throwIfNoEntry: false })?.isFile(),
  );
}

/** Commands may be running, and other builds too, so each file is always whole and none that is needed is ever missing. */
function replace(path, contents) {
  if (existsSync(path) && readFileSync(path).equals(Buffer.from(contents))) return;
  const draft = join(work, "draft");
  writeFileSync(draft, contents);
  mkdirSync(dirname(path), { recursive: true });
  renameSync(draft, path);
}

/** The binary is embedded in a module so that the engine reads no file, beside the names that it exports. */
async function compileKernel() {
  const { default: asc } = await import("assemblyscript/asc");
  // Warning 112 is about vectors that pass to JavaScript, which none does.
  const flags =
    "-O3 --disableWarning 112 --noAssert --runtime stub --enable simd --initialMemory 1 --outFile kernel.wasm";
  let binary;
  const { error } = await asc.main(["src/simulation/engine/kernel/index.ts", ...flags.split(" ")], {
    stderr: process.stderr,
    writeFile: (_name, contents) => {
      binary = contents;
    },
  });
  if (error) process.exit(1);
  const notice = "// Compiled from kernel/ by scripts/build.js.";
  const globals = WebAssembly.Module.exports(new WebAssembly.Module(binary)).filter(({ kind }) => kind === "global");
  const type = `export type KernelGlobal = ${globals.map(({ name }) => `"${name}"`).join(" | ")};`;
  replace(KERNEL_MODULE, `${notice}\n${type}\nexport const KERNEL_BINARY = new Uint8Array([${binary.join(",")}]);\n`);
}

function folderOf(dependency) {
  return dirname(createRequire(import.meta.url).resolve(`${dependency}/package.json`));
}

function compile(project, folder) {
  const words = [join(folderOf("typescript"), "bin", "tsc"), "--project", project, "--outDir", folder];
  try {
    execFileSync(process.execPath, words, { stdio: "inherit" });
  } catch {
    process.exit(1);
  }
}

/** Jest, and TypeScript that compiles to CommonJS, cannot load an ES module, so the filter is built a second time. */
function addCommonJsFilter(built) {
  compile("tsconfig.filter.json", join(built, "filter-commonjs"));
  writeFileSync(join(built, "filter-commonjs", "package.json"), '{ "type": "commonjs" }\n');
  // With the mark of its private fields, the class would be another type in each build, and need a newer --target.
  for (const types of ["filter", "filter-commonjs"].map((folder) => join(built, folder, "index.d.ts")))
    writeFileSync(types, readFileSync(types, "utf8").replace(/^ *#private;\n/m, ""));
}

/** Figures need one font of a package that has 22, so that one is shipped in place of the package, with its licence. */
function addFont(built) {
  const [from, to] = [folderOf("dejavu-fonts-ttf"), join(built, "results", "figures", "font")];
  cpSync(join(from, "ttf", "DejaVuSans.ttf"), join(to, "DejaVuSans.ttf"));
  cpSync(join(from, "LICENSE"), join(to, "LICENSE"));
}

async function compileTypeScript() {
  const built = join(work, "dist");
  compile("tsconfig.json", built);
  addCommonJsFilter(built);
  addFont(built);
  const { overview } = await import(pathToFileURL(join(built, "cli", "catalogue.js")));
  writeFileSync(join(built, "cli", "overview.txt"), overview());
  const names = filesIn(built);
  for (const name of names) replace(join("dist", name), readFileSync(join(built, name)));
  const stale = filesIn("dist").filter((name) => !names.includes(name) && join("dist", name) !== STAMP);
  for (const name of stale) rmSync(join("dist", name), { force: true });
}

process.chdir(resolve(fileURLToPath(import.meta.url), "../.."));
const digest = digestSources();
if (existsSync(KERNEL_MODULE) && existsSync(STAMP) && readFileSync(STAMP, "utf8") === digest) process.exit();

mkdirSync("build", { recursive: true });
const work = mkdtempSync(join("build", "compiling-"));
process.on("exit", () => rmSync(work, { recursive: true, force: true }));
await compileKernel();
await compileTypeScript();
replace(STAMP, digest);
