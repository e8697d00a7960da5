// A WFDB header: a line for the record, a line for each signal, and comments.
import { type Patient, parseIsoStart, type Start } from "@sleepgate/edf-core";
import { UNKNOWN_START } from "../moments.ts";
import { badHeader, unreadVariant } from "../reading.ts";

export interface SignalLine {
  file: string;
  format: number;
  samplesPerFrame: number;
  /** The frames by which the signal is stored late. */
  skew: number;
  byteOffset: number;
  stepsPerUnit: number;
  /** The stored number of a physical zero. */
  baseline: number;
  unit: string;
  /** The first sample, from which format 8 counts its differences. */
  initialValue: number;
  description: string;
}

export interface WfdbHeader {
  frameRateHz: number;
  frameCount: number | null;
  start: Start;
  signals: SignalLine[];
  sex: Patient["sex"];
}

/** What the specification takes where a header says nothing. */
const DEFAULTS = { frameRateHz: 250, stepsPerUnit: 200, unit: "mV" };
const RECORD_LINE =
  /^[^\s/,;]+(?<segments>\/\d+)?\s+(?<count>\d+)(?:\s+(?<rate>[\d.][\d.e+-]*)\S*(?:\s+(?<frames>\d+)(?:\s+(?<time>\S+)(?:\s+(?<date>\S+))?)?)?)?$/i;
const FORMAT = /^(?<format>\d+)(?:x(?<samples>\d+))?(?::(?<skew>\d+))?(?:\+(?<offset>\d+))?$/;
const GAIN = /^(?<gain>[^(/]+)(?:\((?<baseline>[+-]?\d+)\))?(?:\/(?<unit>.*))?$/;

const linesOf = (text: string): string[] =>
  text
    .split("\n")
    .map((line) => line.trim())
    .filter((line) => line && !line.startsWith("#"));

/** The format has no signature. A record's line and then a file's name, or a segment's, are as good as one. */
export function isWfdbHeader(text: string): boolean {
  const [record = "", first = ""] = linesOf(text);
  const { count, segments } = RECORD_LINE.exec(record)?.groups ?? {};
  const [file, format = ""] = first.split(/\s+/);
  return Number(count) > 0 && FORMAT.test(format) && (segments !== undefined || /^~$|\.[a-z]\w*$/i.test(file));
}

function startOf(time?: string, date?: string): Start {
  // The hours, or the minutes too, may be left out.
  const parts = time?.split(":").map(Number) ?? [];
  const seconds = parts.reduce((sum, part) => 60 * sum + part, 0);
  if (!(parts.length > 0 && seconds >= 0 && seconds < 86_400)) return UNKNOWN_START;
  const [day, month, year] = date?.split("/").map((part) => part.padStart(2, "0")) ?? [];
  return { date: parseIsoStart(`${year}-${month}-${day}T00:00`)?.date ?? null, seconds };
}

function parseSignal(line: string, index: number): SignalLine {
  const [file, formatField = "", gainField = "0", , zero = "0", initial = zero, , , ...description] = line.split(/\s+/);
  const { format, samples = "1", skew = "0", offset = "0" } = FORMAT.exec(formatField)?.groups ?? {};
  const { gain, baseline = zero, unit = DEFAULTS.unit } = GAIN.exec(gainField)?.groups ?? {};
  const numbers = {
    format: Number(format),
    samplesPerFrame: Number(samples) || 1,
    skew: Number(skew),
    byteOffset: Number(offset),
    stepsPerUnit: Number(gain) === 0 ? DEFAULTS.stepsPerUnit : Number(gain),
    baseline: Number(baseline),
    initialValue: Number(initial),
  };
  if (!Object.values(numbers).every(Number.isFinite)) {
    throw badHeader(`The header's line for signal ${index + 1} has no readable format, gain or baseline.`);
  }
  return { file, ...numbers, unit, description: description.join(" ") || `Signal ${index + 1}` };
}

/** Comments are free text, which may name the patient. Only the sex is taken from them. */
function sexIn(text: string): Patient["sex"] {
  const [, letter] = /^\s*#.*\bsex>?\s*:\s*([fm])(?:e?male|ale)?\b/im.exec(text) ?? [];
  return letter ? (/f/i.test(letter) ? "female" : "male") : null;
}

export function parseWfdbHeader(text: string): WfdbHeader {
  const [record = "", ...lines] = linesOf(text);
  const { segments, count, rate, frames, time, date } = RECORD_LINE.exec(record)?.groups ?? {};
  if (segments) throw unreadVariant("WFDB's multi-segment records");
  if (!(lines.length >= Number(count)))
    throw badHeader(`The header gives ${count} signals, and has lines for ${lines.length}.`);
  return {
    frameRateHz: rate === undefined ? DEFAULTS.frameRateHz : Number(rate),
    frameCount: Number(frames) || null,
    start: startOf(time, date),
    signals: lines.slice(0, Number(count)).map(parseSignal),
    sex: sexIn(text),
  };
}
