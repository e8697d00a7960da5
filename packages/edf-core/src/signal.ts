import type { Warning } from "./errors.ts";
import { describe, fieldNumber, type RawSignal, unlocatable } from "./fields.ts";
import { fieldText, isAscii } from "./text.ts";

/** The straight line from stored integers to physical values. The physical minimum may be the larger. */
export interface Calibration {
  physicalMin: number;
  physicalMax: number;
  digitalMin: number;
  digitalMax: number;
}

/** Where a signal's samples lie in each record. */
export interface Slot {
  byteOffset: number;
  samplesPerRecord: number;
}

export interface SignalText {
  label: string;
  transducer: string;
  unit: string;
  prefiltering: string;
}

/** What the header says of one signal. */
export interface Signal extends Slot, SignalText {
  /** Among the ordinary signals: annotation signals are not counted. */
  index: number;
  /** 0 when the records have no duration. */
  rateHz: number;
  sampleCount: number;
  /** Null when the header gives no usable range. Its physical values are then the stored integers, with no unit. */
  calibration: Calibration | null;
  filters: Filters;
}

/** The filters that a signal's prefiltering field names. Null where it names none. */
export interface Filters {
  highPassHz: number | null;
  lowPassHz: number | null;
  notchHz: number | null;
}

export function isAnnotationLabel(label: string): boolean {
  return /^[EB]DF[ _]Annotations?$/i.test(label);
}

export function signalName(raw: RawSignal, position: number): string {
  return `Signal ${position + 1} ("${fieldText(raw.label.text)}")`;
}

export function parseSamplesPerRecord(raw: RawSignal, owner: string, warnings: Warning[]): number {
  const count = fieldNumber(raw.samplesPerRecord, owner, warnings);
  if (count === null || !Number.isInteger(count) || count < 0 || count >= 1e8) {
    throw unlocatable(raw.samplesPerRecord, owner);
  }
  if (count === 0) warnings.push({ code: "empty-signal", message: `${owner} holds no samples.` });
  return count;
}

export function parseSignalText(raw: RawSignal, owner: string, warnings: Warning[]): SignalText {
  if (!isAscii(raw.label.text)) {
    warnings.push({ code: "label-encoding", message: `${owner} has a label that is not plain ASCII.` });
  }
  return {
    label: fieldText(raw.label.text),
    transducer: fieldText(raw.transducer.text),
    unit: fieldText(raw.unit.text),
    prefiltering: fieldText(raw.prefiltering.text),
  };
}

export function parseCalibration(raw: RawSignal, owner: string, warnings: Warning[]): Calibration | null {
  const fields = [raw.physicalMin, raw.physicalMax, raw.digitalMin, raw.digitalMax];
  const values = fields.map((field) => fieldNumber(field, owner, warnings) ?? Number.NaN);
  const [physicalMin, physicalMax, digitalMin, digitalMax] = values;
  const calibration = { physicalMin, physicalMax, digitalMin, digitalMax };
  const { gain, offset } = scaleOf(calibration);
  if (gain !== 0 && Number.isFinite(gain) && Number.isFinite(offset)) return calibration;

  const unreadable = values.findIndex(Number.isNaN);
  const maximum = digitalMin === digitalMax ? raw.digitalMax : raw.physicalMax;
  const fault =
    unreadable >= 0 ? describe(fields[unreadable], owner) : `${describe(maximum, owner)}, which leaves no range`;
  warnings.push({ code: "uncalibrated", message: `${fault}, so its values are the stored integers, with no unit.` });
  return null;
}

/** physical = digital × gain + offset */
export interface Scale {
  gain: number;
  offset: number;
}

/** A stored integer's physical value is `gain * integer + offset`. Without a calibration it is the integer itself. */
export function scaleOf(calibration: Calibration | null): Scale {
  if (!calibration) return { gain: 1, offset: 0 };
  const { physicalMin, physicalMax, digitalMin, digitalMax } = calibration;
  const gain = (physicalMax - physicalMin) / (digitalMax - digitalMin);
  return { gain, offset: physicalMin - digitalMin * gain };
}

/** Reads the usual forms of the prefiltering field, such as "HP:0.1Hz LP:75Hz N:50Hz". DC is 0 Hz. */
export function parseFilters(text: string): Filters {
  function hertz(name: string): number | null {
    const [, value, unit = ""] =
      new RegExp(`\\b(?:${name})\\s*[:=]?\\s*(DC|\\d*[.,]?\\d+)\\s*(kHz|s\\b)?`, "i").exec(text) ?? [];
    if (!value) return null;
    const number = /dc/i.test(value) ? 0 : Number(value.replace(",", "."));
    if (/^s/i.test(unit)) return 1 / (2 * Math.PI * number); // A time constant.
    return unit ? number * 1000 : number;
  }
  return {
    highPassHz: hertz("HPF?") ?? (/^DC\b/i.test(text) ? 0 : null),
    lowPassHz: hertz("LPF?"),
    notchHz: hertz("N|Notch"),
  };
}
