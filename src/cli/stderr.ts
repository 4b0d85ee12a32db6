import type { Status } from "../support/status.js";
import { wrapped } from "../support/wording.js";
import { Progress } from "./progress.js";

function print(label: string, message: string): void {
  // A file name or a seed may hold anything, and a message must stay harmless, and in a log one line.
  const text = message.replace(/\p{Cc}+/gu, " ");
  const { isTTY, columns } = process.stderr;
  const indent = " ".repeat(label.length + 2);
  const room = isTTY && columns > 0 ? columns - indent.length : Infinity;
  process.stderr.write(`${label}: ${text.length > room ? wrapped(text, room).join(`\n${indent}`) : text}\n`);
}

export function printError(message: string): void {
  print("error", message);
}

/**
 * Prints all that a command says on stderr, except errors. Notes wait until the call is known to be good, so that a
 * wrong call gets its one line and no more.
 */
export class Notes {
  private readonly progress: Progress | undefined;
  private readonly said = new Set<string>();
  private waiting: string[] | undefined = [];

  constructor(private readonly quiet = false) {
    this.progress = quiet ? undefined : new Progress();
  }

  readonly add = (message: string): void => {
    if (this.said.has(message)) return;
    this.said.add(message);
    if (this.waiting) this.waiting.push(message);
    else this.print(message);
  };

  readonly onStatus = (status: Status): void => this.progress?.update(status);

  release(): void {
    for (const message of this.waiting ?? []) this.print(message);
    this.waiting = undefined;
  }

  /** This must be called before anything else is written to the terminal. */
  hideStatus(): void {
    this.progress?.hide();
  }

  finish(): void {
    this.hideStatus();
    const summary = this.progress?.summary;
    if (summary) process.stderr.write(`${summary}\n`);
  }

  private print(message: string): void {
    this.hideStatus();
    if (!this.quiet) print("note", message);
  }
}
