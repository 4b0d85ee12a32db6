import type { Runner } from "./runner.js";

/**
 * A slow, pure function whose results are kept. `prepare` runs it on the workers, where it shows progress and can be
 * stopped; `of` falls back on this thread. Its module must export it under its own name.
 */
export class Calculation<Input, Result> {
  private readonly results = new Map<string, Result>();

  /** `words` say what is being done, for one input and for several. */
  constructor(
    private readonly calculate: (input: Input) => Result,
    private readonly module: string,
    private readonly words: { one: string; several: string },
  ) {}

  of(input: Input): Result {
    const key = JSON.stringify(input);
    if (!this.results.has(key)) this.results.set(key, this.calculate(input));
    return this.results.get(key) as Result;
  }

  async on(runner: Runner, input: Input): Promise<Result> {
    await this.prepare([input], runner);
    return this.of(input);
  }

  async prepare(inputs: Input[], runner: Runner): Promise<void> {
    const wanted = new Map(inputs.map((input) => [JSON.stringify(input), input]));
    const missing = [...wanted].filter(([key]) => !this.results.has(key));
    const results = await runner.compute<(input: Input) => Result>(
      missing.length > 1 ? this.words.several : this.words.one,
      new URL(this.module),
      this.calculate.name,
      missing.map(([, input]) => [input]),
    );
    for (const [index, [key]] of missing.entries()) this.results.set(key, results[index]);
  }
}
