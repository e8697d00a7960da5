// GDF's event table, which follows the last record.
import { type ByteSource, secondsBetween, type Warning } from "@sleepgate/edf-core";
import { decodeText } from "@sleepgate/tables";
import type { Note, Restart } from "../format.ts";
import { viewOf } from "../reading.ts";
import { BLOCK_BYTES, type FileHeader, momentAt } from "./header.ts";

export interface Events {
  notes: Note[];
  restarts: Restart[];
  warnings: Warning[];
}

/** The specification's codes for sleep, in words that a scoring is read by. */
const SLEEP_EVENTS: Record<number, string | undefined> = {
  1025: "Obstructive apnea",
  1026: "RERA",
  1027: "Central apnea",
  1028: "Cheyne-Stokes breathing",
  1029: "Hypoventilation",
  1030: "Apnea",
  1031: "Obstructive apnea",
  1032: "Central apnea",
  1033: "Mixed apnea",
  1034: "Hypopnea",
  1035: "Periodic breathing",
  1036: "Limb movement",
  1037: "PLMS",
  1040: "Sleep stage W",
  1041: "Sleep stage 1",
  1042: "Sleep stage 2",
  1043: "Sleep stage 3",
  1044: "Sleep stage 4",
  1045: "Sleep stage R",
  1046: "Sleep stage ?",
  1047: "Movement time",
  1048: "Bruxism",
  1051: "Sleep stage N",
  1052: "Sleep stage N1",
  1053: "Sleep stage N2",
  1054: "Sleep stage N3",
  1056: "Lights on",
  33824: "Lights off",
};
const NEW_SEGMENT = 0x7ffe;
/** A value of a channel that has no steady rate. */
const SPARSE_SAMPLE = 0x7fff;
/** Added to a code, it marks that event's end. */
const END = 0x8000;
const COUNT_FIRST_FROM = 1.94;
const MOST_EVENTS = 1_000_000;
const NONE: Events = { notes: [], restarts: [], warnings: [] };

/** Codes up to 255 are the user's own. Their texts are the first entry of what follows the channels' headers. */
export function ownTextsIn(header: DataView, { channelCount }: FileHeader): string[] {
  for (let at = BLOCK_BYTES * (channelCount + 1); at + 4 <= header.byteLength; ) {
    const tag = header.getUint8(at);
    const length = Math.min(header.getUint32(at, true) >>> 8, header.byteLength - at - 4);
    if (tag === 0) break;
    if (tag === 1) {
      const bytes = new Uint8Array(header.buffer, header.byteOffset + at + 4, length);
      return decodeText(bytes.map((byte) => byte || 0x0a))
        .trim()
        .split("\n");
    }
    at += 4 + length;
  }
  return [];
}

/** A table that gives no rate of its own counts the samples of the fastest channel. */
export async function readEvents(
  file: ByteSource,
  offset: number,
  header: FileHeader,
  ownTexts: string[],
  fastestHz: number,
): Promise<Events> {
  if (offset + 8 > file.size) return NONE;
  const top = await viewOf(file, offset, 8);
  const mode = top.getUint8(0);
  const isCountFirst = header.version >= COUNT_FIRST_FROM;
  const count = isCountFirst ? top.getUint32(0, true) >>> 8 : top.getUint32(4, true);
  const rateHz = (isCountFirst ? top.getFloat32(4, true) : top.getUint32(0, true) >>> 8) || fastestHz;
  if (count === 0) return NONE;
  // Every event has a position and a code. The mode's second bit adds a channel and a duration, and its third a time.
  const hasDurations = (mode & 2) > 0;
  const timesAt = count * (hasDurations ? 12 : 6);
  const bytes = timesAt + (mode & 4 ? 8 * count : 0);
  if (
    ![1, 3, 5, 7].includes(mode) ||
    !(rateHz > 0 && rateHz < 1e9) ||
    count > MOST_EVENTS ||
    offset + 8 + bytes > file.size
  ) {
    return {
      ...NONE,
      warnings: [{ code: "bad-annotation", message: "The event table is damaged or cut short, and was left out." }],
    };
  }

  const table = await viewOf(file, offset + 8, bytes);
  const inFrames = (samples: number): number => samples / rateHz / header.recordSeconds;
  const events: Events = { notes: [], restarts: [], warnings: [] };
  const open = new Map<number, Note>();
  for (let i = 0; i < count; i++) {
    const frame = inFrames(Math.max(0, table.getUint32(4 * i, true) - 1));
    const code = table.getUint16(4 * count + 2 * i, true);
    const begun = SLEEP_EVENTS[code] ? undefined : open.get(code - END);
    if (begun) {
      begun.frameCount = Math.max(0, frame - begun.frame);
      open.delete(code - END);
    } else if (code === NEW_SEGMENT) {
      const again = mode & 4 ? momentAt(table, timesAt + 8 * i) : null;
      events.restarts.push({ frame, onsetSeconds: again && secondsBetween(header.start, again) });
    } else if (code !== SPARSE_SAMPLE) {
      const samples = hasDurations ? table.getUint32(8 * count + 4 * i, true) : 0;
      const text = SLEEP_EVENTS[code] || ownTexts[code - 1] || `Event 0x${code.toString(16).padStart(4, "0")}`;
      const note = { frame, frameCount: samples > 1 ? inFrames(samples) : null, text };
      events.notes.push(note);
      open.set(code, note);
    }
  }
  return events;
}
