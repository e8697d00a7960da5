import { InputError, type Warning } from "./errors.ts";
import { fieldText, latin1, latin1Bytes } from "./text.ts";

/** The header's fields in order, each with its width in bytes and its name in messages. */
export const FILE_FIELDS = {
  version: [8, "version"],
  patient: [80, "patient field"],
  recording: [80, "recording field"],
  date: [8, "start date"],
  time: [8, "start time"],
  headerBytes: [8, "header size"],
  reserved: [44, "reserved field"],
  recordCount: [8, "record count"],
  recordDuration: [8, "record duration"],
  signalCount: [4, "signal count"],
} as const;

export const SIGNAL_FIELDS = {
  label: [16, "label"],
  transducer: [80, "transducer"],
  unit: [8, "unit"],
  physicalMin: [8, "physical minimum"],
  physicalMax: [8, "physical maximum"],
  digitalMin: [8, "digital minimum"],
  digitalMax: [8, "digital maximum"],
  prefiltering: [80, "prefiltering"],
  samplesPerRecord: [8, "samples per record"],
  reserved: [32, "reserved field"],
} as const;

/** The size of the header's fixed part, and of each signal's share of the rest. */
export const BLOCK_BYTES = 256;
export const BDF_VERSION = "\xffBIOSEMI";

export type Table<Key extends string> = Record<Key, readonly [width: number, name: string]>;
export type FileKey = keyof typeof FILE_FIELDS;
export type SignalKey = keyof typeof SIGNAL_FIELDS;

/** A field as it stands in the file. */
export interface RawField {
  name: string;
  offset: number;
  /** One character for each byte, padding included. */
  text: string;
}

export type RawSignal = Record<SignalKey, RawField>;
/** Every field of the header as it stands in the file, before any repair. */
export type RawHeader = Record<FileKey, RawField> & { signals: RawSignal[] };

export function keysOf<Key extends string>(table: Table<Key>): Key[] {
  return Object.keys(table) as Key[];
}

/** Each field is stored for all `count` rows before the next field begins. */
export function splitFields<Key extends string>(
  table: Table<Key>,
  bytes: Uint8Array,
  start: number,
  count: number,
): Record<Key, RawField>[] {
  return Array.from({ length: count }, (_, row) => {
    let column = start;
    const entries = keysOf(table).map((key) => {
      const [width, name] = table[key];
      const offset = column + row * width;
      column += count * width;
      return [key, { name, offset, text: latin1(bytes.subarray(offset, offset + width)) }];
    });
    return Object.fromEntries(entries);
  });
}

export function joinFields<Key extends string>(table: Table<Key>, rows: Record<Key, string>[]): Uint8Array {
  const columns = keysOf(table).flatMap((key) => rows.map((row) => row[key].padEnd(table[key][0])));
  return latin1Bytes(columns.join(""));
}

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/** Null when the field holds no number. Decimal commas and NUL padding are repaired, with a warning. */
export function fieldNumber(field: RawField, owner: string, warnings: Warning[]): number | null {
  const text = fieldText(field.text).replace(",", ".");
  if (!NUMBER.test(text) || !Number.isFinite(Number(text))) return null;
  if (field.text.includes(",")) {
    warnings.push({ code: "decimal-comma", message: `${describe(field, owner)}; the comma was read as a point.` });
  } else if (field.text.includes("\0")) {
    warnings.push({ code: "nul-padding", message: `${describe(field, owner)}, padded with NUL bytes.` });
  }
  return Number(text);
}

export function describe({ name, offset, text }: RawField, owner: string): string {
  return `${owner} has "${fieldText(text)}" as its ${name} (byte ${offset})`;
}

/** For the fields without which no sample can be found. */
export function unlocatable(field: RawField, owner: string): InputError {
  return new InputError(
    "bad-header-field",
    `${describe(field, owner)}, so the records cannot be located. Export the file again.`,
  );
}
