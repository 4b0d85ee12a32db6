const EXIT_CODES = { SIGINT: 130, SIGTERM: 143 };
/** npx passes on the Ctrl-C that the terminal has already delivered, so a second one this soon is an echo. */
const ECHO_MS = 1000;

/**
 * Runs work that can wind itself up when the signal aborts; the exit code is then set already. Outside such work
 * the signals keep their default, which even a long calculation cannot delay.
 */
export async function interruptibly<Result>(work: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
  const controller = new AbortController();
  let firstAt: number | undefined;
  const onSignal = (name: keyof typeof EXIT_CODES): void => {
    process.exitCode = EXIT_CODES[name];
    firstAt ??= performance.now();
    if (performance.now() - firstAt > ECHO_MS) process.exit();
    controller.abort();
  };
  for (const name of Object.keys(EXIT_CODES)) process.on(name, onSignal);
  try {
    return await work(controller.signal);
  } finally {
    if (!controller.signal.aborted) for (const name of Object.keys(EXIT_CODES)) process.off(name, onSignal);
  }
}
