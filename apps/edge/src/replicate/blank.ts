import {
  annotationRanges,
  blankIdentity,
  endOfRecords,
  InputError,
  parseHeader,
  remarkBlanker,
} from "@sleepgate/edf-core";
import { meaningOf } from "@sleepgate/scoring/wording";
import type { Scanner } from "./scanner.ts";

/** One record of an annotation signal is held whole, in a Worker's 128 MB. Recorders write a few hundred bytes. */
const MOST_ANNOTATION_MIB = 4;

/** A recording's bytes, blanked as the client blanks them. Its length is not known until it ends. */
export async function* withoutIdentity(file: Scanner, headerBytes: number): AsyncGenerator<Uint8Array> {
  const head = await file.read(headerBytes);
  const header = parseHeader(head, Number.MAX_SAFE_INTEGER);
  const blankRemarks = remarkBlanker(meaningOf);
  yield blankIdentity(head);
  let position = headerBytes;
  for (const { start, end } of annotationRanges(header)) {
    if (end - start > MOST_ANNOTATION_MIB * 2 ** 20) {
      const message = `A record holds over ${MOST_ANNOTATION_MIB} MiB of annotations. Give a URL, or use /v1/studies.`;
      throw new InputError("too-large", message);
    }
    yield* file.next(start - position);
    const annotations = await file.read(end - start);
    if (annotations.length === 0) return;
    blankRemarks(annotations);
    yield annotations;
    position = end;
  }
  yield* file.next(endOfRecords(header) - position);
  for await (const surplus of file.rest()) yield new Uint8Array(surplus.length);
}
