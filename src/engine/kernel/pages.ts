// Counts the distinct pages that one insert looks at. Each page remembers the last insert that did, modulo 2^16.
import { pageStamps, slotCount } from "./memory";

const LAST_STAMP: i32 = 0xffff;

export let pages: i32 = 0;
let pageSize: i32 = 1;
let stamp: i32 = 0;

export function setPageSize(slots: i32): void {
  pageSize = slots;
  // The stamps are cleared at the first count, so that a table which counts nothing never touches their memory.
  stamp = LAST_STAMP;
}

export function restartPages(): void {
  pages = 0;
  if (++stamp <= LAST_STAMP) return;
  memory.fill(pageStamps, 0, (<usize>(slotCount / pageSize)) << 1);
  stamp = 1;
}

export function lookAt(slot: i32): void {
  const at = pageStamps + ((<usize>(slot / pageSize)) << 1);
  pages += i32(<i32>load<u16>(at) !== stamp);
  store<u16>(at, <u16>stamp);
}
