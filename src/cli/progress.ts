import bars from "cli-progress";
import type { Status } from "../support/status.js";
import { duration, grouped } from "../support/wording.js";

const REDRAW_MS = 100;
const LOG_MS = { first: 2_000, later: 15_000 };
const BAR_WIDTH = { most: 20, least: 6 };

/** Fits a line to the width by cutting its first part, so that the times at the end stay whole. */
function fitted([what, ...times]: string[], width: number): string {
  const room = width - `, ${times.join(", ")}`.length;
  return [what.length > room ? `${what.slice(0, Math.max(0, room - 1))}…` : what, ...times].join(", ").slice(0, width);
}

/** Shows progress as a bar on a terminal, and as an occasional plain line in a log. */
export class Progress {
  private readonly started = Date.now();
  private readonly bar: bars.SingleBar | undefined;
  private status: Status | undefined;
  private updatedAt = 0;
  private nextLine = this.started + LOG_MS.first;
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly stream: NodeJS.WriteStream = process.stderr) {
    if (!stream.isTTY || process.env.TERM === "dumb") return;
    const options = { stream, barsize: BAR_WIDTH.most, fps: 1000 / REDRAW_MS, clearOnComplete: true, linewrap: true };
    this.bar = new bars.SingleBar(
      {
        ...options,
        format: (drawing) => {
          const { parts, share } = this.describe();
          const width = (stream.columns || 80) - 1;
          const text = fitted(parts, width);
          const barsize = Math.min(BAR_WIDTH.most, width - text.length - 1);
          if (share === undefined || barsize < BAR_WIDTH.least) return text;
          return `${bars.Format.BarFormat(share, { ...drawing, barsize })} ${text}`;
        },
      },
      bars.Presets.shades_classic,
    );
  }

  /** This also draws, so that work which keeps this thread busy is still shown as long as it reports. */
  readonly update = (status: Status): void => {
    const isNewStage = status.what.split(":")[0] !== this.status?.what.split(":")[0];
    const isHidden = this.status === undefined;
    this.status = status;
    this.updatedAt = Date.now();
    if (!this.bar) {
      this.timer ??= setInterval(() => this.log(), REDRAW_MS).unref();
      this.log();
    } else if (isHidden) this.bar.start(1, 0);
    else if (isNewStage) this.bar.render();
    else this.bar.update(0);
  };

  /** Clears the line, until the next update. */
  hide(): void {
    this.bar?.stop();
    clearInterval(this.timer);
    this.timer = this.status = undefined;
  }

  /** The line that ends a run on a terminal. */
  get summary(): string | undefined {
    const seconds = (Date.now() - this.started) / 1000;
    return this.bar && `done in ${seconds < 10 ? `${seconds.toFixed(1)} s` : duration(seconds)}`;
  }

  private log(): void {
    if (Date.now() < this.nextLine) return;
    this.nextLine = Date.now() + LOG_MS.later;
    this.stream.write(`progress: ${this.describe().parts.join(", ")}\n`);
  }

  private describe(): { parts: string[]; share?: number } {
    const { what, done = 0, total, forecast } = this.status ?? { what: "" };
    const { share, secondsLeft = NaN } = forecast?.() ?? {};
    const left = secondsLeft - (Date.now() - this.updatedAt) / 1000;
    const parts = [
      total === undefined ? what : `${grouped(done)} of ${grouped(total)} ${what}`,
      `${duration((Date.now() - this.started) / 1000)} elapsed`,
      // A forecast that has run out was wrong, and is better left unsaid.
      ...(left > -1 ? [`about ${duration(Math.max(1, left))} left`] : []),
    ];
    return { parts: parts.map((part) => part.replace(/\p{Cc}+/gu, " ")), share };
  }
}
