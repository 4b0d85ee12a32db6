import { defineConfig } from "vitest/config";

// The build runs as it is. Through Vite, each call of an import costs a look-up.
const server = { deps: { external: [/\/dist\//] } };

// No test measures time: a limit only ends one that hangs.
const project = (name, files, timeout) => ({
  test: { name, server, ...files, testTimeout: timeout, hookTimeout: timeout },
});

export default defineConfig({
  test: {
    globalSetup: "test/helpers/build-first.js",
    maxWorkers: "100%",
    projects: [
      project("quick", { include: ["test/**/*.test.ts"], exclude: ["test/slow"] }, 170_000),
      project("slow", { include: ["test/slow/*.test.ts"] }, 1_800_000),
    ],
  },
});
