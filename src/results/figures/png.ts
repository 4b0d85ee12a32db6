// Records a PNG's resolution, so that LaTeX and word processors print it at its own size.

import { crc32 } from "node:zlib";

/** The signature and the chunk IHDR take this many bytes, and the resolution may come right after them. */
const HEADER_BYTES = 33;
const INCHES_PER_METRE = 1 / 0.0254;

export function withResolution(png: Uint8Array, dotsPerInch: number): Uint8Array {
  // The chunk has its length, its name, the dots per metre across and down, a 1 for metres, and a checksum.
  const chunk = Buffer.alloc(21);
  chunk.writeUInt32BE(9, 0);
  chunk.write("pHYs", 4);
  for (const at of [8, 12]) chunk.writeUInt32BE(Math.ceil(dotsPerInch * INCHES_PER_METRE), at);
  chunk[16] = 1;
  chunk.writeUInt32BE(crc32(chunk.subarray(4, 17)), 17);
  return Buffer.concat([png.subarray(0, HEADER_BYTES), chunk, png.subarray(HEADER_BYTES)]);
}
