import { type FreeText, parseTals } from "./annotations.ts";
import type { Header } from "./header.ts";
import { decodeText, latin1Bytes } from "./text.ts";

/** What a reader of annotations takes from a text, or null if it takes nothing. */
export type MeaningOf = (text: string) => string | null;

/** Bytes of a file, from `start` up to `end`. */
export interface ByteRange {
  start: number;
  end: number;
}

const SPACE = 0x20;
/** Not empty, since an empty text marks the list that keeps a record's time. */
const BLANKED = "X";
/** Longer than any label. */
const LABEL_CHARACTERS = 200;
/** A night has a few labels, each thousands of times. */
const MOST_REMEMBERED = 1000;

/** A character is read if the meaning changes when another stands in its place. Any other could be part of a name. */
function partThatIsRead(text: string, meaningOf: MeaningOf): string {
  const meaning = meaningOf(text);
  if (meaning === null) return BLANKED;
  const means = (candidate: string): boolean => meaningOf(candidate) === meaning;
  const label = text.slice(0, LABEL_CHARACTERS);
  let kept = means(label) ? label : text;
  for (let index = kept.length - 1; index >= 0; index--) {
    const filledWith = (filler: string): string => kept.slice(0, index) + filler + kept.slice(index + 1);
    if (means(filledWith("x"))) kept = filledWith(means(filledWith(" ")) ? " " : "x");
  }
  return kept;
}

/**
 * Makes a function that overwrites, in one record of one annotation signal, all the text that `meaningOf` does not
 * need. Every time, length and meaning stays as it was.
 *
 * @example
 * // "Arousal, Mrs Lee coughed" becomes "Arousal", and "Mrs Lee coughed" becomes "X".
 * const blank = remarkBlanker((text) => (text.startsWith("Arousal") ? "arousal" : null));
 * for (const { start, end } of annotationRanges(header)) blank(file.subarray(start, end));
 */
export function remarkBlanker(meaningOf: MeaningOf): (bytes: Uint8Array) => void {
  const remembered = new Map<string, string>();

  function blankText(stored: Uint8Array): void {
    const text = decodeText(stored);
    if (text.trim() === "") return;
    const kept = remembered.get(text) ?? partThatIsRead(text, meaningOf);
    if (remembered.size < MOST_REMEMBERED) remembered.set(text, kept);
    if (kept === text) return;
    // Only a text that was in Latin-1 can be too long in UTF-8.
    const utf8 = new TextEncoder().encode(kept);
    stored.fill(SPACE).set(utf8.length <= stored.length ? utf8 : latin1Bytes(kept));
  }

  return (bytes) => {
    const found: FreeText = { texts: [], unreadable: [] };
    parseTals(bytes, 0, [], found);
    for (const list of found.unreadable) list.fill(SPACE);
    for (const text of found.texts) blankText(text);
  };
}

/** Where the whole records end. Nothing that follows is read, and so anything could be there. */
export function endOfRecords({ headerBytes, recordCount, recordBytes }: Header): number {
  return headerBytes + recordCount * recordBytes;
}

/** Each record of each annotation signal, in the file's order. With `within`, those that have a byte in it. */
export function* annotationRanges(header: Header, within?: ByteRange): Generator<ByteRange> {
  const { headerBytes, recordBytes, sampleBytes, annotationSlots } = header;
  if (annotationSlots.length === 0) return;
  const from = within?.start ?? 0;
  const to = Math.min(within?.end ?? Number.POSITIVE_INFINITY, endOfRecords(header));
  const firstRecord = Math.max(0, Math.floor((from - headerBytes) / recordBytes));
  for (let recordStart = headerBytes + firstRecord * recordBytes; recordStart < to; recordStart += recordBytes) {
    for (const { byteOffset, samplesPerRecord } of annotationSlots) {
      const start = recordStart + byteOffset;
      const end = start + samplesPerRecord * sampleBytes;
      if (start < to && end > from) yield { start, end };
    }
  }
}
