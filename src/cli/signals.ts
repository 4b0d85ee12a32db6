import { isatty } from "node:tty";

const EXIT_CODES = { SIGHUP: 129, SIGINT: 130, SIGTERM: 143 };
type Signal = keyof typeof EXIT_CODES;

/** npx passes on the Ctrl-C that the terminal has already delivered, so a second one this soon is an echo. */
const ECHO_MS = 1000;
/** This is read at the start, since a terminal that has hung up no longer says that it is one. */
const ON_TERMINAL = [0, 1, 2].some(isatty);
/**
 * Node undoes nohup's ignoring of SIGHUP, so we ignore it ourselves if the output is not on a terminal. The input is no
 * guide, since BSD's nohup leaves it there.
 */
const HEEDS_HANG_UP = [1, 2].some(isatty);
const STOPPING: Signal[] = HEEDS_HANG_UP ? ["SIGHUP", "SIGINT", "SIGTERM"] : ["SIGINT", "SIGTERM"];

let first: { signal: Signal; at: number } | undefined;

export function surviveHangUp(): void {
  if (!HEEDS_HANG_UP) process.on("SIGHUP", () => {});
}

export function isWindingUp(): boolean {
  return first !== undefined;
}

/** A shell ends a loop only if the command died by the signal. After a plain exit, even with 130, it goes on. */
function dieBy(signal: Signal): void {
  process.removeAllListeners(signal);
  process.kill(process.pid, signal);
}

/**
 * Runs work that can wind itself up when the signal aborts; the exit code is then set already. Outside such work
 * the signals keep their default, which even a long calculation cannot delay.
 */
export async function interruptibly<Result>(work: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
  const controller = new AbortController();
  const onSignal = (signal: Signal): void => {
    if (!first && ON_TERMINAL && process.platform !== "win32") process.once("exit", () => dieBy(signal));
    first ??= { signal, at: performance.now() };
    process.exitCode = EXIT_CODES[first.signal];
    // A second signal means "stop now", but not a second hang-up, which the terminal and the shell each send.
    if (signal !== "SIGHUP" && performance.now() - first.at > ECHO_MS) process.exit();
    controller.abort();
  };
  for (const name of STOPPING) process.on(name, onSignal);
  try {
    return await work(controller.signal);
  } finally {
    if (!controller.signal.aborted) for (const name of STOPPING) process.off(name, onSignal);
  }
}
