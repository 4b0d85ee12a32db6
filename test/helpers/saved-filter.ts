// Reads a saved filter as docs/appendix/formats.md sets it out, in exact arithmetic.
// It shares no code with the product.
import { crc32 } from "node:zlib";

/** The code in a slot, bit by bit. */
export function codeAt(packed, bits, slot) {
  let code = 0;
  for (let bit = 0; bit < bits; bit++) {
    const position = slot * bits + bit;
    code += ((packed[Math.floor(position / 8)] >> (position % 8)) & 1) * 2 ** bit;
  }
  return code;
}

export function offsetAndShift(fingerprint, slots) {
  const first = (BigInt(fingerprint) * 0x9e3779b1n) % 2n ** 32n;
  const second = ((first ^ (first >> 15n)) * 0x85ebca6bn) % 2n ** 32n;
  const shift = 1 + Math.floor((Number(second % 65536n) * 30) / 65536);
  return [Math.floor((Number(second) * slots) / 2 ** 32), shift < 16 ? shift : shift + 1];
}

export function readSaved(bytes) {
  const buffer = Buffer.from(bytes);
  const [bits, stashed, slots] = [buffer[5], buffer.readUInt16LE(6), 32 * buffer.readUInt32LE(16)];
  const packed = buffer.subarray(20, 20 + (slots * bits) / 8);
  const entries = [];
  for (let slot = 0; slot < slots; slot++) {
    const code = codeAt(packed, bits, slot);
    if (code === 0) continue;
    const fingerprint = Math.floor(code / 2);
    const [offset, shift] = offsetAndShift(fingerprint, slots);
    const anchor = slot - (slot % 32) + ((slot + 32 - (code % 2) * shift) % 32);
    entries.push(`${Math.min(anchor, (offset - anchor + slots) % slots)}:${fingerprint}`);
  }
  let at = 20 + packed.length;
  for (let index = 0; index < stashed; index++, at += 8)
    entries.push(`${buffer.readUInt32LE(at)}:${buffer.readUInt32LE(at + 4)}`);
  return {
    magic: buffer.toString("latin1", 0, 4),
    version: buffer[4],
    bits,
    stashed,
    capacity: buffer.readUInt32LE(8),
    seed: buffer.readUInt32LE(12),
    slots,
    /** Each as its lower anchor and its fingerprint, wherever it lies. */
    entries: entries.sort(),
    isSealed: at + 4 === buffer.length && buffer.readUInt32LE(at) === crc32(buffer.subarray(0, at)),
  };
}
