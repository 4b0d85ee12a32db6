// A filter as bytes. This is a released format, set out in docs/appendix/formats.md: every later release must open it.

import { withCode, wrongType } from "./errors.js";
import { FEWEST_BITS, MOST_BITS, STASH_ENTRIES } from "./sizing.js";
import { fingerprintsIn, PAGE_SLOTS, PackedTable } from "./table.js";
import { asBytes, describe, isBytes } from "./values.js";

/** An entry that found no slot, under the lower of its two anchors. */
export interface StashedEntry {
  anchor: number;
  fingerprint: number;
}

export interface FilterContents {
  capacity: number;
  seed: number;
  table: PackedTable;
  stash: StashedEntry[];
}

const MAGIC = [..."CKPF"].map((letter) => letter.charCodeAt(0));
const VERSION = 1;
/** Where each field starts. All are little-endian. */
const AT = { version: 4, bits: 5, stashed: 6, capacity: 8, seed: 12, pages: 16, slots: 20 };
const CHECKSUM_BYTES = 4;

export function savedLength(bits: number, pages: number, stashed: number): number {
  return AT.slots + 4 * bits * pages + 8 * stashed + CHECKSUM_BYTES;
}

const CRC_OF_BYTE = Int32Array.from({ length: 256 }, (_, crc) => {
  for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  return crc;
});

/** The CRC-32 of zip and PNG, over all that comes before the checksum. */
function checksumOf(bytes: Uint8Array): number {
  const end = bytes.length - CHECKSUM_BYTES;
  let crc = -1;
  for (let at = 0; at < end; at++) crc = (crc >>> 8) ^ CRC_OF_BYTE[(crc ^ bytes[at]) & 255];
  return ~crc >>> 0;
}

export function save({ capacity, seed, table, stash }: FilterContents): Uint8Array<ArrayBuffer> {
  const { bits, pages } = table;
  const bytes = new Uint8Array(savedLength(bits, pages, stash.length));
  const view = new DataView(bytes.buffer);
  bytes.set(MAGIC);
  view.setUint8(AT.version, VERSION);
  view.setUint8(AT.bits, bits);
  view.setUint16(AT.stashed, stash.length, true);
  view.setUint32(AT.capacity, capacity, true);
  view.setInt32(AT.seed, seed, true);
  view.setUint32(AT.pages, pages, true);
  bytes.set(table.bytes, AT.slots);
  let at = AT.slots + table.bytes.length;
  for (const { anchor, fingerprint } of stash) {
    view.setUint32(at, anchor, true);
    view.setUint32(at + 4, fingerprint, true);
    at += 8;
  }
  view.setUint32(at, checksumOf(bytes), true);
  return bytes;
}

function damaged(cause: string): Error {
  return withCode("ERR_FILTER_DAMAGED", new Error(`the saved filter ${cause}; load a whole copy, or build it again`));
}

/** The table is allocated only once every check has passed. */
export function load(saved: Uint8Array | ArrayBufferLike): FilterContents {
  const bytes = asBytes(saved);
  if (!isBytes(bytes))
    throw wrongType(`fromBytes needs a Uint8Array from toBytes(), or its ArrayBuffer, not ${describe(bytes)}`);
  const { length } = bytes;
  if (MAGIC.some((byte, at) => at < length && bytes[at] !== byte))
    throw withCode(
      "ERR_NOT_A_FILTER",
      new Error("these bytes are not a saved filter; pass what toBytes() returned, unchanged"),
    );
  const version = bytes[AT.version];
  if (version > VERSION)
    throw withCode(
      "ERR_FILTER_VERSION",
      new Error(`the saved filter is damaged or from a later release: its version is ${version}; upgrade cuckoo-pages`),
    );
  if (length < AT.slots) throw damaged(`is cut short, at ${length} bytes`);

  const view = new DataView(bytes.buffer, bytes.byteOffset, length);
  const bits = bytes[AT.bits];
  const stashed = view.getUint16(AT.stashed, true);
  const capacity = view.getUint32(AT.capacity, true);
  const pages = view.getUint32(AT.pages, true);
  const expected = savedLength(bits, pages, stashed);
  if (length !== expected)
    throw damaged(`is ${length < expected ? "cut short" : "too long"} or damaged: ${length} bytes, not ${expected}`);
  if (view.getUint32(length - CHECKSUM_BYTES, true) !== checksumOf(bytes))
    throw damaged("is damaged: its checksum does not match");

  // Only a faulty writer gets past the checksum with these wrong.
  const slots = pages * PAGE_SLOTS;
  const stash = Array.from({ length: stashed }, (_, index) => {
    const at = AT.slots + 4 * bits * pages + 8 * index;
    return { anchor: view.getUint32(at, true), fingerprint: view.getUint32(at + 4, true) };
  });
  const isSound =
    version === VERSION &&
    bits >= FEWEST_BITS &&
    bits <= MOST_BITS &&
    capacity >= 1 &&
    capacity <= slots &&
    slots < 2 ** 31 &&
    stashed <= STASH_ENTRIES &&
    stash.every(({ anchor, fingerprint }) => anchor < slots && fingerprint >= 1 && fingerprint <= fingerprintsIn(bits));
  if (!isSound) throw damaged("is damaged: it has a field out of range");

  const table = PackedTable.create(bits, pages);
  table.bytes.set(bytes.subarray(AT.slots, AT.slots + table.bytes.length));
  return { capacity, seed: view.getInt32(AT.seed, true), table, stash };
}
