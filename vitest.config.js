import { defineConfig } from "vitest/config";

// No test measures time: the limit only ends one that hangs.
export default defineConfig({
  test: { include: ["test/**/*.test.ts"], testTimeout: 170_000, hookTimeout: 170_000, maxWorkers: "100%" },
});
