// Recognises what a caller passed, for the checks of keys, options and saved bytes.

/** Unlike `instanceof`, this also knows arrays from another frame or `vm` context. */
export function isBytes(value: unknown): value is Uint8Array {
  return ArrayBuffer.isView(value) && (value as Uint8Array)[Symbol.toStringTag] === "Uint8Array";
}

/** Takes the buffer that `fetch` gives, from any frame, as well as its bytes. */
export function asBytes(value: unknown): unknown {
  return /ArrayBuffer]$/.test(Object.prototype.toString.call(value)) ? new Uint8Array(value as ArrayBuffer) : value;
}

/** A wrong value, as an error message names it. */
export function describe(value: unknown): string {
  if (value == null || typeof value === "number") return `${value}`;
  const type = typeof value === "object" ? Object.prototype.toString.call(value).slice(8, -1) : typeof value;
  return `a value of type ${type}`;
}
