import { Writable } from "node:stream";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { startProgress } from "../../src/cli/progress.js";

beforeEach(() => {
  vi.useFakeTimers();
  vi.stubEnv("TERM", "xterm");
});
afterEach(() => vi.useRealTimers());

function shownBy(isTTY) {
  let shown = "";
  const write = (chunk, _, done) => {
    shown += chunk;
    done();
  };
  const progress = startProgress(Object.assign(new Writable({ write }), { isTTY, columns: 100 }));
  progress.update({ done: 0, total: 100 });
  vi.advanceTimersByTime(10_000);
  progress.update({ done: 10, total: 100 });
  vi.advanceTimersByTime(5_500);
  progress.stop();
  return shown;
}

test("a log gets an occasional plain line with the time left", () => {
  expect(shownBy(false)).toBe("progress: 10 of 100 tables, about 1 min 25 s left\n");
});

test("a terminal gets a bar with the time left", () => {
  expect(shownBy(true)).toMatch(/███░{27} 10 of 100 tables, about 1 min 25 s left/);
});
