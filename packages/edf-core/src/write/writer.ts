import { recordsPerBlock } from "../records.ts";
import type { ByteSource } from "../source.ts";
import type { Draft } from "./draft.ts";
import { encoderOf } from "./encoder.ts";
import { copyRecords, untouchedOrigin } from "./untouched.ts";

/**
 * The file's bytes: the header, then a few records at a time. Whatever is not compliant is an error.
 *
 * @example
 * await writeFile("copy.edf", writeEdf(draft));
 */
export async function* writeEdf(draft: Draft): AsyncGenerator<Uint8Array<ArrayBuffer>> {
  const origin = await untouchedOrigin(draft);
  yield* origin ? copyRecords(draft, origin) : writeRecords(draft);
}

/**
 * The whole file in memory.
 *
 * @example
 * const blob = new Blob([await encodeEdf(draft)]);
 */
export async function encodeEdf(draft: Draft): Promise<Uint8Array<ArrayBuffer>> {
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  for await (const chunk of writeEdf(draft)) chunks.push(chunk);
  return new Uint8Array(await new Blob(chunks).arrayBuffer());
}

async function* writeRecords(draft: Draft): AsyncGenerator<Uint8Array<ArrayBuffer>> {
  const { header, recordBytes, recordCount, encodeRecords } = encoderOf(draft);
  yield header;
  const step = recordsPerBlock(recordBytes);
  for (let first = 0; first < recordCount; first += step) {
    yield await encodeRecords(first, Math.min(step, recordCount - first));
  }
}

/**
 * A draft as a file that is never stored: each range of its bytes is made when it is read. Its signals must give their
 * samples in any order, as those of `draftOf` and `createSignal` do.
 *
 * @example
 * const firstHour = await openEdf(draftSource(slice(await draftOf(edf), 0, 3600)));
 */
export function draftSource(draft: Draft): ByteSource {
  const { header, recordBytes, recordCount, encodeRecords } = encoderOf(draft);
  return {
    size: header.length + recordCount * recordBytes,
    async read(offset, length, scratch = new Uint8Array(length)) {
      const bytes = scratch.subarray(0, length);
      const ofHeader = header.subarray(offset, offset + length);
      bytes.set(ofHeader);
      for (let filled = ofHeader.length; filled < length; ) {
        const bodyOffset = offset + filled - header.length;
        const skipped = bodyOffset % recordBytes;
        const count = Math.min(recordsPerBlock(recordBytes), Math.ceil((skipped + length - filled) / recordBytes));
        const block = await encodeRecords(Math.floor(bodyOffset / recordBytes), count);
        const wanted = block.subarray(skipped, skipped + length - filled);
        bytes.set(wanted, filled);
        filled += wanted.length;
      }
      return bytes;
    },
  };
}
