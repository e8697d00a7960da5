import { InputError, type Warning } from "./errors.ts";
import { decodeText, latin1 } from "./text.ts";

/** A stage, an event or a remark in an EDF+ file. */
export interface Annotation {
  /** Seconds from the first sample. */
  onset: number;
  duration: number | null;
  text: string;
}

/** A time-stamped annotation list: one time, and any number of texts. */
export interface Tal {
  onset: number;
  duration: number | null;
  texts: string[];
}

const END_OF_TAL = 0x00;
const END_OF_TEXT = 0x14;
const BEFORE_DURATION = "\x15";
const SECONDS = String.raw`(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:e[+-]?\d+)?`;
const TIMING = new RegExp(`^ *([+-]?${SECONDS}) *(?:${BEFORE_DURATION} *(\\+?${SECONDS})? *)?$`, "i");

function parseTiming(bytes: Uint8Array): Tal | null {
  const [, onset, duration] = TIMING.exec(latin1(bytes)) ?? [];
  const seconds = (text: string): number => Number(text.replace(",", "."));
  if (!onset || !Number.isFinite(seconds(onset) + seconds(duration ?? "0"))) return null;
  return { onset: seconds(onset), duration: duration ? seconds(duration) : null, texts: [] };
}

function split(bytes: Uint8Array, separator: number): Uint8Array[] {
  const parts: Uint8Array[] = [];
  for (let start = 0; start < bytes.length; ) {
    const found = bytes.indexOf(separator, start);
    const end = found < 0 ? bytes.length : found;
    parts.push(bytes.subarray(start, end));
    start = end + 1;
  }
  return parts;
}

/** Where the parser found anything but times, as views of its input. */
export interface FreeText {
  texts: Uint8Array[];
  /** Whole lists, which were skipped for want of a time. */
  unreadable: Uint8Array[];
}

/** The lists in one record of one annotation signal, which begins at `fileOffset`. Empty texts are kept. */
export function parseTals(bytes: Uint8Array, fileOffset: number, warnings: Warning[], found?: FreeText): Tal[] {
  const tals: Tal[] = [];
  const used = bytes.subarray(0, bytes.findLastIndex((byte) => byte !== END_OF_TAL) + 1);
  for (const list of split(used, END_OF_TAL)) {
    if (list.length === 0) continue;
    const [timing, ...texts] = split(list, END_OF_TEXT);
    const at = fileOffset + list.byteOffset - bytes.byteOffset;
    let tal = parseTiming(timing);
    if (!tal) {
      const message = `The annotation at bytes ${at} to ${at + list.length} has no readable time, and was skipped.`;
      warnings.push({ code: "bad-annotation", message });
      found?.unreadable.push(list);
      continue;
    }
    tals.push(tal);
    for (const text of texts) {
      // Nihon Kohden leaves out the NUL after the list that keeps time.
      const next: Tal | null =
        tal.texts.join() === "" && tal.texts.length === 1 && isSigned(text) ? parseTiming(text) : null;
      if (next) {
        warnings.push({ code: "unterminated-annotation", message: `The annotation at byte ${at} lacks its end mark.` });
        tals.push(next);
        tal = next;
      } else {
        tal.texts.push(decodeText(text));
        found?.texts.push(text);
      }
    }
  }
  return tals;
}

function isSigned([first]: Uint8Array): boolean {
  return /[+-]/.test(String.fromCharCode(first));
}

/** Plain decimals to 100 ns, the finest that EDF+ readers keep. */
function formatSeconds(seconds: number): string {
  return seconds.toFixed(7).replace(/\.?0+$/, "");
}

/** With an empty text, this is the list that keeps a record's time. */
export function encodeTal({ onset, duration, text }: Annotation): Uint8Array {
  if (!(Math.abs(onset) < 1e12 && (duration === null || (duration >= 0 && duration < 1e12)))) {
    throw new InputError("bad-annotation", `An annotation cannot have onset ${onset} and duration ${duration}.`);
  }
  if (["\0", "\x14", BEFORE_DURATION].some((mark) => text.includes(mark))) {
    throw new InputError(
      "bad-annotation",
      `The annotation at ${onset} s holds one of EDF+'s separator bytes. Remove it.`,
    );
  }
  const length = duration === null ? "" : BEFORE_DURATION + formatSeconds(duration);
  return new TextEncoder().encode(
    `${onset < 0 ? "-" : "+"}${formatSeconds(Math.abs(onset))}${length}\x14${text}\x14\0`,
  );
}
