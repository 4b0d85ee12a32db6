/** Hardly any table gives an item more buckets. */
const MOST_USUAL_BUCKETS = 8;
/** A file with this many rows has an item in each, however wide they are. */
const MANY_ROWS = 50;

/** Whether a few long rows are likelier to list the buckets of many items than to be an item each. */
export function looksTransposed(rows: number, buckets: number): boolean {
  return buckets > MOST_USUAL_BUCKETS && rows < Math.min(buckets, MANY_ROWS);
}
