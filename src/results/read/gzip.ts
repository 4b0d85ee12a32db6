import { Readable } from "node:stream";
import { UsageError } from "../../support/errors.js";
import { codeOf } from "../../support/system-errors.js";

const MAGIC = Buffer.of(0x1f, 0x8b);

/** Yields the bytes as they are, or unpacked if they begin with gzip's signature. */
export async function* unzipped(
  chunks: AsyncIterable<Buffer> | Iterable<Buffer>,
  name: string,
): AsyncGenerator<Buffer> {
  const source = (async function* () {
    yield* chunks;
  })();
  let start = Buffer.alloc(0);
  while (start.length < MAGIC.length) {
    const { done, value } = await source.next();
    if (done) break;
    start = Buffer.concat([start, value]);
  }
  const whole = (async function* () {
    try {
      yield start;
      yield* source;
    } finally {
      await source.return();
    }
  })();
  if (!start.subarray(0, MAGIC.length).equals(MAGIC)) return yield* whole;

  const unpacker = (await import("node:zlib")).createGunzip({ chunkSize: 2 ** 16 });
  const packed = Readable.from(whole).on("error", (error) => unpacker.destroy(error));
  try {
    yield* packed.pipe(unpacker);
  } catch (error) {
    if (!codeOf(error)?.startsWith("Z_")) throw error;
    throw new UsageError(`${name} is gzip, but is damaged or cut short; pack it again, or give it unpacked`);
  } finally {
    packed.destroy();
  }
}
