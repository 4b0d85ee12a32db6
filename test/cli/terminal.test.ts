import { Writable } from "node:stream";
import { expect, test, vi } from "vitest";
import { COMMANDS, overview } from "../../src/cli/catalogue.js";
import { Progress } from "../../src/cli/progress.js";
import { COLUMNS as FAILURE_COLUMNS } from "../../src/questions/failure/rows.js";
import { COLUMNS } from "../../src/questions/insert-cost/rows.js";
import { text } from "../../src/results/formats/text.js";
import { asPowerOfTwo, byteSize, chance, wrapped } from "../../src/support/wording.js";

test("a message breaks between words, and never within a call", () => {
  const message = "it can give a target, with cuckoo-pages size --items 5; or a size, with cuckoo-pages size --k 4";
  expect(wrapped(message, 16)).toEqual([
    "it can give a",
    "target, with",
    "cuckoo-pages size --items 5",
    "or a size,",
    "with",
    "cuckoo-pages size --k 4",
  ]);
  expect(wrapped(message, 200)).toEqual([message]);
});

test.each([80, 50])("the progress line keeps its end in %i columns", (columns) => {
  vi.stubEnv("TERM", "xterm");
  const lines = [];
  const write = (chunk, _, done) => done(void lines.push(`${chunk}`));
  const progress = new Progress(Object.assign(new Writable({ write }), { isTTY: true, columns }));
  const what = "repeats to confirm (row 12 of 24)";
  progress.update({ what, done: 10, total: 100, forecast: () => ({ share: 0.1, secondsLeft: 600.4 }) });
  progress.hide();
  const shown = lines.find((line) => line.includes("elapsed"));
  expect([shown, shown.length < columns]).toEqual([expect.stringMatching(/ of 100 .*, about 10 min 0 s left$/), true]);
});

test("a wide margin has no false digits, and never reaches below 0", () => {
  const row = (mean, half) => ({
    load: 0.9,
    probes_mean: mean,
    probes_ci_low: mean - half,
    probes_ci_high: mean + half,
  });
  const shown = [...text({ columns: COLUMNS, rows: [row(4230.5, 9695.8), row(538.4, 21.3), row(50.1, 0.4)] }, 30)].join(
    "",
  );
  expect(shown).toMatch(/4231 \(up to 13926\)\n.* 538 ± 21\n.* 50.1 ± 0.4\n/);
});

test("small chances and large sizes are short", () => {
  expect([...text({ columns: FAILURE_COLUMNS, rows: [{ failure_ci_high: 2 ** -64 }] })].join("")).toContain(
    "5.421e-20",
  );
  expect([0.000_927, 0.0295, 0.999, 4.5e-7].map(chance)).toEqual(["0.093%", "2.95%", "99.9%", "4.5e-7"]);
  expect([180, 1024, 1_711_359, 1e9].map(byteSize)).toEqual(["180 B", "1.0 KiB", "1.6 MiB", "954 MiB"]);
  expect([9.0949e-13, 1e-6, 0.5, 2 ** 20].map(asPowerOfTwo)).toEqual(["2^-40", undefined, undefined, "2^20"]);
});

test("the overview has every command once, in three groups", () => {
  const listed = [...overview().matchAll(/^ {2}([a-z-]+) {2,}[a-z]/gm)].map(([, name]) => name);
  expect(listed.sort()).toEqual(COMMANDS.map(({ name }) => name).sort());
  expect(overview()).toMatch(/The paper:\n {2}sweep.*Your own table:\n {2}size.*Results and runs:/s);
});
