import type { TaskArguments, TaskName, TaskResult } from "../../worker/tasks.js";
import type { Runner } from "./runner.js";

type InputOf<Name extends TaskName> = TaskArguments<Name>[0];

/**
 * A slow, pure function whose results are cached. `prepare` runs it on the workers, where it shows progress and can be
 * stopped. `of` reads the cache, and calculates on this thread only if nobody prepared that input.
 */
export class Calculation<Name extends TaskName> {
  private readonly results = new Map<string, TaskResult<Name>>();

  /** `task` is the entry that runs `calculate` on a worker. `words` name the work in the progress, for one input and for several. */
  constructor(
    private readonly task: Name,
    private readonly calculate: (input: InputOf<Name>) => TaskResult<Name>,
    private readonly words: { one: string; several: string },
  ) {}

  of(input: InputOf<Name>): TaskResult<Name> {
    const key = JSON.stringify(input);
    if (!this.results.has(key)) this.results.set(key, this.calculate(input));
    return this.results.get(key) as TaskResult<Name>;
  }

  async on(runner: Runner, input: InputOf<Name>): Promise<TaskResult<Name>> {
    await this.prepare([input], runner);
    return this.of(input);
  }

  async prepare(inputs: InputOf<Name>[], runner: Runner): Promise<void> {
    const wanted = new Map(inputs.map((input) => [JSON.stringify(input), input]));
    const missing = [...wanted].filter(([key]) => !this.results.has(key));
    const calls = missing.map(([, input]) => [input] as TaskArguments<Name>);
    const results = await runner.compute(missing.length > 1 ? this.words.several : this.words.one, this.task, calls);
    for (const [index, [key]] of missing.entries()) this.results.set(key, results[index]);
  }
}
