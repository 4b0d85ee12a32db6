// Workers and the executable run from dist/, so no test may start on a build that is older than src/.
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";

function build() {
  execFileSync(process.execPath, [fileURLToPath(new URL("../../scripts/build.js", import.meta.url))], {
    stdio: "inherit",
  });
}

export default function setup(project) {
  build();
  project.onTestsRerun(build);
}
