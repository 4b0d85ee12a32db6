// After an exact fill: the slots that its rejected items can reach, which are full of items that fit nowhere else.
import { width } from "./hash";
import { hintVacancies } from "./hints";
import { clearSeen } from "./memory";
import { reached, search, setProbeLimit } from "./search";

/** A witness of over `most` slots is not followed to its end. */
export function beginWitness(most: f64): void {
  clearSeen();
  hintVacancies();
  setProbeLimit((most + 1) * <f64>width);
}

/** Returns how many slots a rejected item adds to the witness, and leaves them in the queue. */
export function growWitness(item: i32): i32 {
  search(item + 1);
  return reached;
}
