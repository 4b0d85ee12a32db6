import { TASKS } from "../../dist/worker/tasks.js";

/** The value of a trial of the kind `records` whose table is full at `stop` items, under any limit and with any stash. */
export function recordedStop({ stash, churn }, stop) {
  const fill = { stops: Array(stash + 1).fill(stop), records: [] };
  return churn ? { ...fill, ramp: fill } : fill;
}

/** Does a Runner's work on this thread. Trials are not run: `trialValue(goal, trial)` gives their values. */
export class StandInRunner {
  /** Of every batch, in order: its goal, and the work that was expected after it. */
  goals = [];
  ahead = [];
  later = 0;

  constructor(trialValue) {
    this.trialValue = trialValue;
  }

  during() {
    return this;
  }

  before(work) {
    return Object.assign(Object.create(this), { later: this.later + work });
  }

  async tallies(goals, measure, _what, first = 0) {
    return goals.map((goal) => {
      this.goals.push(goal);
      this.ahead.push(this.later);
      const tally = measure.tally(goal);
      for (let trial = first; trial < goal.trials; trial++) tally.add(trial, this.trialValue(goal, trial));
      return tally;
    });
  }

  async compute(_what, name, calls) {
    const run = await TASKS[name]();
    return calls.map((args) => run(...args));
  }
}
