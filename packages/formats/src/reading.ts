// What the readers share: bounded reads, numbers in bytes, and the wording of their faults.
import { type ByteSource, InputError, type Warning } from "@sleepgate/edf-core";
import { readExactly } from "@sleepgate/edf-core/internal";
import { decodeText } from "@sleepgate/tables";

const MOST_TEXT_BYTES = 2 ** 24;

export const badHeader = (fault: string): InputError =>
  new InputError("bad-header", `${fault} Export the recording again.`);

/** For what the format allows, and we do not read. */
export const unreadVariant = (variant: string): InputError =>
  new InputError(
    "unread-variant",
    `Sleepgate does not read ${variant}. Convert the recording to EDF with its own software.`,
  );

export async function textOf(file: ByteSource): Promise<string> {
  if (file.size > MOST_TEXT_BYTES)
    throw badHeader(`A header or a list of markers is over ${MOST_TEXT_BYTES / 2 ** 20} MiB.`);
  return decodeText(await readExactly(file, 0, file.size));
}

export async function viewOf(file: ByteSource, offset: number, length: number): Promise<DataView> {
  const bytes = await readExactly(file, offset, length);
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** As in EDF, a recording that was cut short keeps the frames that it has. */
export function framesToRead(declared: number | null, present: number): { frameCount: number; warnings: Warning[] } {
  if (declared === null || declared <= present) return { frameCount: declared ?? present, warnings: [] };
  const message = `The data is cut short: it holds ${present} of the ${declared} frames that the header gives.`;
  return { frameCount: present, warnings: [{ code: "truncated", message }] };
}

/** One way to store a number. */
export interface NumberType {
  bytes: number;
  rails?: [min: number, max: number];
  get(view: DataView, at: number, isLittleEndian: boolean): number;
}

const signed = (bits: number): [number, number] => [-(2 ** (bits - 1)), 2 ** (bits - 1) - 1];
const unsigned = (bits: number): [number, number] => [0, 2 ** bits - 1];

export const NUMBER_TYPES = {
  int8: { bytes: 1, rails: signed(8), get: (view, at) => view.getInt8(at) },
  uint8: { bytes: 1, rails: unsigned(8), get: (view, at) => view.getUint8(at) },
  int16: { bytes: 2, rails: signed(16), get: (view, at, isLittle) => view.getInt16(at, isLittle) },
  uint16: { bytes: 2, rails: unsigned(16), get: (view, at, isLittle) => view.getUint16(at, isLittle) },
  // No format that we read has these with the large end first.
  int24: { bytes: 3, rails: signed(24), get: (view, at) => view.getUint16(at, true) + view.getInt8(at + 2) * 2 ** 16 },
  uint24: {
    bytes: 3,
    rails: unsigned(24),
    get: (view, at) => view.getUint16(at, true) + view.getUint8(at + 2) * 2 ** 16,
  },
  int32: { bytes: 4, rails: signed(32), get: (view, at, isLittle) => view.getInt32(at, isLittle) },
  uint32: { bytes: 4, rails: unsigned(32), get: (view, at, isLittle) => view.getUint32(at, isLittle) },
  int64: { bytes: 8, get: (view, at, isLittle) => Number(view.getBigInt64(at, isLittle)) },
  uint64: { bytes: 8, get: (view, at, isLittle) => Number(view.getBigUint64(at, isLittle)) },
  float32: { bytes: 4, get: (view, at, isLittle) => view.getFloat32(at, isLittle) },
  float64: { bytes: 8, get: (view, at, isLittle) => view.getFloat64(at, isLittle) },
} satisfies Record<string, NumberType>;

/** Where one channel's numbers lie in a run of frames. */
export interface Column {
  type: NumberType;
  byteOffset: number;
  samplesPerFrame: number;
}

/** One channel's numbers, out of whole frames. */
export function columnIn(frames: DataView, frameBytes: number, column: Column, isLittleEndian = true): Float64Array {
  const { type, byteOffset, samplesPerFrame } = column;
  const values = new Float64Array((frames.byteLength / frameBytes) * samplesPerFrame);
  for (let frame = byteOffset, sample = 0; sample < values.length; frame += frameBytes) {
    for (let i = 0; i < samplesPerFrame; i++)
      values[sample++] = type.get(frames, frame + i * type.bytes, isLittleEndian);
  }
  return values;
}
