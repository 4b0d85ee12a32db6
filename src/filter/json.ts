// A saved filter as JSON. This is a released format, set out in docs/appendix/formats.md.

import { withCode, wrongType } from "./errors.js";
import { describe } from "./values.js";

export interface CuckooFilterJSON {
  type: "CuckooFilter";
  /** The bytes of `toBytes()`. */
  base64: string;
}

/** Bytes are encoded this many at a time. It is a multiple of 3, so that only the last piece is padded. */
const PIECE = 3 * 4096;
/** A string of V8 has at most about 2^29 characters, which hold this many bytes. */
const MOST_BYTES = 384e6;

export function toJson(bytes: Uint8Array): CuckooFilterJSON {
  if (bytes.length > MOST_BYTES)
    throw withCode("ERR_OUT_OF_RANGE", new RangeError("a filter of over 384 MB is too large for JSON; save toBytes()"));
  let base64 = "";
  for (let at = 0; at < bytes.length; at += PIECE)
    base64 += btoa(String.fromCharCode.apply(null, bytes.subarray(at, at + PIECE) as unknown as number[]));
  return { type: "CuckooFilter", base64 };
}

export function fromJson(value: CuckooFilterJSON): Uint8Array {
  if (value?.type !== "CuckooFilter" || typeof value.base64 !== "string") {
    const fix = typeof value === "string" ? "; pass the text through JSON.parse first" : "";
    throw wrongType(`fromJSON needs what toJSON() returned, not ${describe(value)}${fix}`);
  }
  let text: string;
  try {
    text = atob(value.base64);
  } catch {
    throw withCode("ERR_FILTER_DAMAGED", new Error("the saved filter is damaged: it is not base64; load a whole copy"));
  }
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}
