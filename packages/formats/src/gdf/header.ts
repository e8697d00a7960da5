// GDF's header: 256 bytes for the file, 256 for each channel, and from version 2 perhaps more.
import { type Patient, type Start, shiftStart } from "@sleepgate/edf-core";
import { decodeText } from "@sleepgate/tables";
import type { Channel } from "../format.ts";
import { parseDigitsStart, UNKNOWN_START } from "../moments.ts";
import { badHeader, NUMBER_TYPES, type NumberType, unreadVariant } from "../reading.ts";

export const BLOCK_BYTES = 256;

export interface FileHeader {
  version: number;
  patient: Partial<Patient>;
  start: Start;
  headerBytes: number;
  /** Null if the recorder never filled it in. */
  recordCount: number | null;
  recordSeconds: number;
  channelCount: number;
}

export interface GdfChannel extends Channel {
  type: NumberType;
}

/** The drafts of version 2 were numbered from here. */
const SECOND_VERSION = 1.9;
/** From this version on, a record's duration is one number and not a fraction. */
const DURATION_AS_FLOAT = 2.21;
/** GDF counts days from the year 0, as MATLAB does. */
const DAY_OF_1970 = 719_529;

const { int8, uint8, int16, uint16, int24, uint24, int32, uint32, int64, uint64, float32, float64 } = NUMBER_TYPES;
const TYPES: Record<number, NumberType | undefined> = {
  1: int8,
  2: uint8,
  3: int16,
  4: uint16,
  5: int32,
  6: uint32,
  7: int64,
  8: uint64,
  16: float32,
  17: float64,
  279: int24,
  535: uint24,
};

/** The codes of ISO 11073 for the units that a sleep study has. The low five bits are a prefix. */
const UNITS: Record<number, string | undefined> = {
  544: "%",
  1600: "L",
  2496: "Hz",
  2720: "bpm",
  3040: "L/s",
  3072: "L/min",
  3840: "Pa",
  3872: "mmHg",
  3904: "cmH2O",
  4256: "V",
  4288: "Ohm",
  6048: "degC",
};
const PREFIXES: Record<number, string | undefined> = { 0: "", 2: "h", 3: "k", 18: "m", 19: "u", 20: "n" };

export function textAt(view: DataView, at: number, length: number): string {
  const bytes = new Uint8Array(view.buffer, view.byteOffset + at, length);
  return decodeText(bytes.subarray(0, bytes.includes(0) ? bytes.indexOf(0) : length)).trim();
}

/** Whole days in the upper 32 bits, and the day's fraction in the lower, which is good to 20 µs. */
export function momentAt(view: DataView, at: number): Start | null {
  const days = view.getUint32(at + 4, true);
  const seconds = Math.round((view.getUint32(at, true) / 2 ** 32) * 86_400_000) / 1000;
  return days === 0 ? null : shiftStart({ date: "1970-01-01", seconds: 0 }, (days - DAY_OF_1970) * 86_400 + seconds);
}

function patientIn(view: DataView, isSecond: boolean): Partial<Patient> {
  if (!isSecond) return { additional: textAt(view, 8, 80).split(/\s+/).filter(Boolean) };
  const [code, name] = textAt(view, 8, 66).split(/\s+/);
  const sex = ([null, "male", "female", null] as const)[view.getUint8(87) & 3];
  const birthdate = momentAt(view, 176)?.date;
  return { code, name, sex, birthdate: birthdate && /^\d{4}-/.test(birthdate) ? birthdate : null };
}

export function parseFileHeader(view: DataView): FileHeader {
  const version = Number(textAt(view, 4, 4));
  if (!(version >= 1 && version < 3)) throw unreadVariant(`GDF version ${textAt(view, 4, 4)}`);
  const isSecond = version >= SECOND_VERSION;
  const recordCount = Number(view.getBigInt64(236, true));
  return {
    version,
    patient: patientIn(view, isSecond),
    start: (isSecond ? momentAt(view, 168) : parseDigitsStart(textAt(view, 168, 16))) ?? UNKNOWN_START,
    headerBytes: isSecond ? BLOCK_BYTES * view.getUint16(184, true) : Number(view.getBigInt64(184, true)),
    recordCount: recordCount < 0 ? null : recordCount,
    recordSeconds:
      version >= DURATION_AS_FLOAT ? view.getFloat64(244, true) : view.getUint32(244, true) / view.getUint32(248, true),
    channelCount: view.getUint16(252, true),
  };
}

function unitOf(code: number): string | undefined {
  const prefix = PREFIXES[code & 31];
  const unit = UNITS[code & ~31];
  return unit && prefix !== undefined ? prefix + unit : undefined;
}

/** `view` is the whole header. As in EDF, it has one field of every channel, and then the next field. */
export function parseChannels(view: DataView, { version, channelCount }: FileHeader): GdfChannel[] {
  const isSecond = version >= SECOND_VERSION;
  return Array.from({ length: channelCount }, (_, index) => {
    const at = (bytesBefore: number, width: number): number => BLOCK_BYTES + channelCount * bytesBefore + index * width;
    const digitalAt = (bytesBefore: number): number => (isSecond ? float64 : int64).get(view, at(bytesBefore, 8), true);
    const label = textAt(view, at(0, 16), 16);
    const samplesPerFrame = view.getUint32(at(216, 4), true);
    const code = view.getUint32(at(220, 4), true);
    const type = TYPES[code];
    if (!type) throw unreadVariant(`GDF's sample type ${code}, which channel ${index + 1} has`);
    const physicalMin = view.getFloat64(at(104, 8), true);
    const rails: [number, number] = [digitalAt(120), digitalAt(128)];
    const gain = (view.getFloat64(at(112, 8), true) - physicalMin) / (rails[1] - rails[0]);
    const offset = physicalMin - gain * rails[0];
    if (samplesPerFrame > 0 && !(gain !== 0 && Number.isFinite(gain + offset))) {
      throw badHeader(`The header gives channel ${index + 1} no usable range.`);
    }
    return {
      label,
      transducer: textAt(view, at(16, 80), 80),
      unit: isSecond
        ? (unitOf(view.getUint16(at(102, 2), true)) ?? textAt(view, at(96, 6), 6))
        : textAt(view, at(96, 8), 8),
      prefiltering: isSecond ? "" : textAt(view, at(136, 80), 80),
      samplesPerFrame,
      gain,
      offset,
      rails: rails.every(Number.isInteger) ? rails : type.rails,
      type,
    };
  });
}
