import { Writable } from "node:stream";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { Progress } from "../../src/cli/progress.js";
import { Forecast } from "../../src/simulation/run/forecast.js";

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
  const progress = new Progress(Object.assign(new Writable({ write }), { isTTY, columns: 100 }));
  const forecast = new Forecast([100], 1);
  const status = { what: "tables", total: 100, forecast: () => forecast.now() };
  progress.update(status);
  vi.advanceTimersByTime(10_000);
  forecast.enter(0, 10, 10);
  progress.update({ ...status, done: 10 });
  vi.advanceTimersByTime(7_200);
  progress.hide();
  return { shown, summary: progress.summary };
}

test("a log gets an occasional plain line, with the time elapsed even before a trial ends", () => {
  expect(shownBy(false)).toEqual({
    shown: "progress: 0 of 100 tables, 2 s elapsed\nprogress: 10 of 100 tables, 17 s elapsed, about 1 min 23 s left\n",
  });
});

test("a terminal gets a bar, and the time that the run took", () => {
  const { shown, summary } = shownBy(true);
  expect(shown).toMatch(/██░{18} 10 of 100 tables, 17 s elapsed, about 1 min 23 s left/);
  expect(summary).toBe("done in 17 s");
});

test("the time left covers the batches to come, at the pace of those before", () => {
  const spent = { work: 0, seconds: 0 };
  new Forecast([10], 1, { spent, later: 50 }).enter(0, 10, 2);
  expect(new Forecast([20], 1, { spent, later: 30 }).now()).toEqual({ share: 1 / 6, secondsLeft: 10 });
});

test("the time left is weighted by the work expected, and then by the time taken", () => {
  const forecast = new Forecast([10, 1000], 2);
  forecast.enter(0, 10, 1);
  expect(forecast.now().secondsLeft).toBe(50);
  forecast.enter(1, 500, 10);
  expect(forecast.now()).toEqual({ share: 11 / 21, secondsLeft: 5 });
});
