// The bytes of a WFDB annotation file: words of a 6-bit code and a 10-bit number, which is mostly a step in time.

export interface WfdbAnnotation {
  /** In the file's own ticks. */
  time: number;
  code: number;
  text: string;
}

const LAST_TYPE = 49;
/** These codes are no annotations: they make a long step in time, or add a field to the annotation before. */
const SKIP = 59;
const TEXT = 63;

/**
 * The annotations, or null if the bytes are no such file. The format has no signature, so all of it must fit: known
 * codes, times that go forward, and the closing word at the end. `isWhole` is false for a file's first bytes alone.
 */
export function parseWfdbAnnotations(bytes: Uint8Array, isWhole = true): WfdbAnnotation[] | null {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const annotations: WfdbAnnotation[] = [];
  let time = 0;
  for (let at = 0; at + 2 <= bytes.length; ) {
    const word = view.getUint16(at, true);
    const code = word >> 10;
    const number = word & 0x3ff;
    const last = annotations.at(-1);
    at += 2;
    if (word === 0) return last && bytes.subarray(at).every((byte) => byte === 0) ? annotations : null;
    if (code === SKIP) {
      if (at + 4 <= bytes.length) time += view.getInt16(at, true) * 2 ** 16 + view.getUint16(at + 2, true);
      at += 4;
    } else if (code <= LAST_TYPE) {
      time += number;
      if (time < (last?.time ?? 0)) return null;
      annotations.push({ time, code, text: "" });
    } else if (code < SKIP || !last || (code === TEXT && number > 255)) return null;
    else if (code === TEXT) {
      last.text = new TextDecoder()
        .decode(bytes.subarray(at, at + number))
        .split("\0")[0]
        .trim();
      at += number + (number % 2);
    }
  }
  return isWhole ? null : annotations;
}
