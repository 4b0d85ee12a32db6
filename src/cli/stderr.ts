function print(label: string, message: string): void {
  // A file name or a seed may hold anything, and a message must stay one harmless line.
  process.stderr.write(`${label}: ${message.replace(/\p{Cc}+/gu, " ")}\n`);
}

export function printError(message: string): void {
  print("error", message);
}

/** Notes wait until the call is known to be good, so that a wrong call gets its one line and no more. */
export class Notes {
  private waiting: string[] | undefined = [];
  private readonly said = new Set<string>();

  constructor(readonly quiet = false) {}

  readonly add = (message: string): void => {
    if (this.said.has(message)) return;
    this.said.add(message);
    if (this.waiting) this.waiting.push(message);
    else if (!this.quiet) print("note", message);
  };

  release(): void {
    const waiting = this.waiting ?? [];
    this.waiting = undefined;
    if (!this.quiet) for (const message of waiting) print("note", message);
  }
}
