// Numbers and lists as messages give them.

/** Lists the first few values, and says how many more there are. */
export function abridge(values: (string | number)[], total = values.length, shown = 12): string {
  const head = values.slice(0, shown);
  return total > head.length ? `${head.join(", ")} and ${total - head.length} more` : head.join(", ");
}

export function grouped(count: number): string {
  return String(Math.round(count)).replace(/\B(?=(\d{3})+$)/g, ",");
}

export function counted(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** Joins the parts into lines of at most `width` characters, and breaks only between parts. */
export function packLines(parts: string[], gap: string, width: number): string[] {
  const lines: string[] = [];
  for (const part of parts) {
    const last = lines.length - 1;
    if (last >= 0 && lines[last].length + gap.length + part.length <= width) lines[last] += gap + part;
    else lines.push(part);
  }
  return lines;
}

export function percent(share: number): string {
  return `${(100 * share).toFixed(1)}%`;
}

export function duration(seconds: number): string {
  const whole = Math.round(seconds);
  if (whole < 60) return `${whole} s`;
  if (whole < 3600) return `${Math.floor(whole / 60)} min ${whole % 60} s`;
  if (whole < 172_800) return `${Math.floor(whole / 3600)} h ${Math.floor((whole % 3600) / 60)} min`;
  return whole < 6.3e7 ? counted(whole / 86_400, "day") : counted(whole / 31_557_600, "year");
}

/** Spells a chance as a percentage, unless that would take many zeros. */
export function chance(rate: number): string {
  const digits = rate > 0.01 ? 3 : 2;
  const rounded = Number(rate.toPrecision(digits));
  return rounded > 0 && rounded < 1e-5 ? rounded.toExponential() : `${Number((100 * rounded).toPrecision(digits))}%`;
}

const BYTE_UNITS = ["B", "KiB", "MiB", "GiB", "TiB"];

export function byteSize(bytes: number): string {
  const power = Math.min(BYTE_UNITS.length - 1, Math.floor(Math.log2(Math.max(1, bytes)) / 10));
  const size = bytes / 1024 ** power;
  return `${size.toFixed(power > 0 && size < 100 ? 1 : 0)} ${BYTE_UNITS[power]}`;
}

/** Spells a number as 2^i if it is a power of two that few would know by its digits, even if those were rounded. */
export function asPowerOfTwo(value: number): string | undefined {
  const power = Math.round(Math.log2(value));
  const isOne = power > 0 ? value === 2 ** power : Math.abs(value / 2 ** power - 1) < 1e-4;
  return isOne && (power > 16 || power < -9) ? `2^${power}` : undefined;
}

/** Matches a command line that a message offers, up to the next one or the end. */
const CALL = /(cuckoo-pages .*?)(?=; or |$)/;

/** Breaks between words only. A call stays on one line, however long, so that it can be pasted. */
export function wrapped(message: string, width: number): string[] {
  const words = message.split(CALL).flatMap((part, index) => (index % 2 ? [part] : part.split(" ").filter(Boolean)));
  return packLines(words, " ", width).map((line) => line.replace(/^; |(?<=\S) (?=; or )/g, ""));
}
