/** Remembers a pure function's results by its arguments, which must be numbers or plain names. */
export function memoise<Args extends (number | string)[], Result>(
  compute: (...args: Args) => Result,
): (...args: Args) => Result {
  const results = new Map<string, Result>();
  return (...args: Args): Result => {
    const key = args.join();
    if (!results.has(key)) results.set(key, compute(...args));
    return results.get(key) as Result;
  };
}
