import {
  besideTrial,
  COMMON,
  here,
  N,
  native,
  peakBytes,
  race,
  report,
  reportRatio,
  trial,
  trialsOf,
} from "./tools.js";

const ITEMS = Math.round(0.92 * N);
const LABELS_MODULE = here("labels.js");

/** The mean seconds of a fill to load 92% by one of our strategies, and by labels.cpp as it times itself. */
async function besideNative(strategy) {
  const flags = { variant: "choose-k", t: "8", strategy, items: `${ITEMS}` };
  const fill = await trialsOf("failure", flags);
  const totals = [0, 0];
  const rounds = 12;
  for (let round = -2; round < rounds; round++) {
    const [own] = await race(1, () => fill(round + 2));
    const theirs = Number((await native("labels", 2, 8, N, ITEMS, round + 2)).stdout.split(" ")[0]);
    // The first two rounds let V8 optimise the code, as it has in any run of several trials.
    if (round >= 0) [totals[0], totals[1]] = [totals[0] + theirs / rounds, totals[1] + own / rounds];
  }
  return totals;
}

export async function modules() {
  const times = await besideNative(LABELS_MODULE);
  reportRatio("the label rule to load 92%: C++ over a module", times, { atLeast: 0.5 });
  reportRatio("the same", times, { atLeast: 1, isStretch: true });
  const mixed = here("../../experiments/schemes/mixed-choices.js");
  const exact = await besideTrial(4, (round) => trial({ ...COMMON, variant: mixed }, round));
  reportRatio("`exact` on a module variant, in trials", exact, { atMost: 5 });
  for (const [what, flags, most] of [
    ["a module strategy", `--variant choose-k --strategy ${LABELS_MODULE}`, 16],
    ["`exact` on a module variant with up to 4 candidates", `--variant ${mixed} --strategy exact`, 16 + 4 * 4],
    ["`bfs` on a module variant with 3.5 candidates", `--variant ${mixed} --strategy bfs`, 16 + 4 * 3.5],
  ]) {
    const peak = (n) => peakBytes(`failure ${flags} --n ${n} --load 0.9 --trials 1 --jobs 1`, 3);
    report(`bytes per slot for ${what}`, (peak(8e6) - peak(2e6)) / 6e6, { atMost: most }, "2 and 8 million slots");
  }
}

export async function labels() {
  const times = await besideNative("labels");
  reportRatio("the label rule to load 92%: C++ over `labels`", times, { atLeast: 1 });
  reportRatio("the same", times, { atLeast: 2, isStretch: true });
}

export async function bestPlacement() {
  for (const variant of ["choose-k", "overlap"]) {
    const place = await trialsOf("lookup-cost", { variant, t: "8", strategy: "exact", load: "0.92" });
    const times = await besideTrial(3, place);
    reportRatio(`the best placement of ${variant} at load 92%, in trials`, times, { atMost: 25 });
    reportRatio("the same", times, { atMost: 10, isStretch: true });
  }
}
