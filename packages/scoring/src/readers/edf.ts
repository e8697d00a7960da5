import { type Annotation, type Edf, type Header, openEdf } from "@sleepgate/edf-core";
import { marksOfAnnotations } from "../annotations.ts";
import type { Marks } from "../marks.ts";
import { baseNameOf } from "../paths.ts";
import { isKnownStart } from "../time/day.ts";

/** Some models give a hypopnea no duration. It has lasted at least this long by the time that it is flagged. */
const SHORTEST_EVENT_SECONDS = 10;

/** ResMed's flags begin with a row of their own, and each record ends in a checksum unless the file was saved again. */
function areResMedFlags(name: string, { signals }: Header, [first]: Annotation[]): boolean {
  const hasChecksum = signals.some(({ label }) => label === "Crc16");
  return /^\d{8}_\d{6}_EVE\b/i.test(name) || (hasChecksum && first?.text === "Recording starts");
}

/** With no EEG, what the device calls an arousal is one that it infers from the breathing. */
function asResMedMeans({ onset, duration, text }: Annotation): Annotation {
  const assumed = /^hypopnea$/i.test(text) ? SHORTEST_EVENT_SECONDS : 0;
  return { onset, duration: duration || assumed, text: /^arousal$/i.test(text) ? "RERA" : text };
}

/** The annotations of an EDF+ or BDF+ file. */
export async function readAnnotationFile(name: string, bytes: Uint8Array): Promise<{ program?: string; marks: Marks }> {
  const edf = await openEdf(bytes);
  const timeline = await edf.timeline();
  const { annotations } = timeline;
  const start = isKnownStart(timeline.start) ? timeline.start : undefined;
  if (!areResMedFlags(name, edf.header, annotations))
    return { marks: { rows: marksOfAnnotations(annotations), start } };
  const rows = marksOfAnnotations(annotations.map(asResMedMeans));
  return { program: "ResMed", marks: { rows, start, eventTimes: "end" } };
}

/** A file's annotations as any reader of EDF+ would take them, with each of ResMed's flags moved to its event's start. */
export async function annotationsAsMeant(path: string, edf: Edf): Promise<Annotation[]> {
  const { annotations } = await edf.timeline();
  if (!areResMedFlags(baseNameOf(path), edf.header, annotations)) return annotations;
  return annotations.map(asResMedMeans).map((flag) => ({ ...flag, onset: flag.onset - (flag.duration ?? 0) }));
}
