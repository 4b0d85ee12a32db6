import { SingleBar } from "cli-progress";
import type { Status } from "../run/runner.js";

const LOG_EVERY_MS = 15_000;

export interface Progress {
  update(status: Status): void;
  stop(): void;
}

function duration(seconds: number): string {
  const whole = Math.ceil(seconds);
  if (whole < 60) return `${whole} s`;
  if (whole < 3600) return `${Math.floor(whole / 60)} min ${whole % 60} s`;
  return `${Math.floor(whole / 3600)} h ${Math.floor((whole % 3600) / 60)} min`;
}

/** A bar on a terminal, and now and then a plain line in a log. */
export function startProgress(stream: NodeJS.WriteStream = process.stderr): Progress {
  const started = Date.now();
  let state = { done: 0, total: 0, at: started };
  const status = (): string => {
    const { done, total, at } = state;
    const secondsLeft = (((at - started) / done) * (total - done) - (Date.now() - at)) / 1000;
    const left = done === 0 ? "" : `, about ${duration(Math.max(1, secondsLeft))} left`;
    return `${done.toLocaleString("en-US")} of ${total.toLocaleString("en-US")} tables${left}`;
  };

  const isTerminal = stream.isTTY && process.env.TERM !== "dumb";
  const format = (_options: unknown, { progress }: { progress: number }): string =>
    `${"█".repeat(Math.round(30 * progress)).padEnd(30, "░")} ${status()}`;
  const bar = isTerminal
    ? new SingleBar({ stream, format, clearOnComplete: true, linewrap: true, gracefulExit: false })
    : undefined;
  const log = isTerminal ? undefined : setInterval(() => stream.write(`progress: ${status()}\n`), LOG_EVERY_MS);
  return {
    update({ done, total = 0 }: Status): void {
      state = { done, total, at: Date.now() };
      if (done === 0 && total > 0) bar?.start(total, 0);
      else bar?.update(done);
    },
    stop(): void {
      bar?.stop();
      clearInterval(log);
    },
  };
}
