// Writers of each format, for tests. They share no code with the readers.
import { byteSource } from "@sleepgate/edf-core";
import { openAnyFormat } from "./open.ts";

export type Files = Record<string, Uint8Array | string>;

export interface Written {
  label: string;
  unit?: string;
  /** As they are stored. */
  samples: ArrayLike<number>;
  perFrame?: number;
  /** A physical value is `gain * stored + offset`. */
  gain?: number;
  offset?: number;
}

/** Opens the first of the files. */
export function openWritten(files: Files, options = {}) {
  const sourceOf = (name: string) => byteSource(new Uint8Array(Buffer.from(files[name])));
  const [name] = Object.keys(files);
  return openAnyFormat(
    { name, source: sourceOf(name), beside: async (other) => (Object.hasOwn(files, other) ? sourceOf(other) : null) },
    options,
  );
}

const frameCountOf = ([{ samples, perFrame = 1 }]: Written[]) => samples.length / perFrame;

function* inFrames(signals: Written[]): Generator<[value: number, signal: number]> {
  for (let frame = 0; frame < frameCountOf(signals); frame++) {
    for (const [at, { samples, perFrame = 1 }] of signals.entries()) {
      for (let i = 0; i < perFrame; i++) yield [samples[frame * perFrame + i], at];
    }
  }
}

const bytesOf = (array: ArrayBufferView) => new Uint8Array(array.buffer);

function wfdbData(signals: Written[], format: number): Uint8Array {
  const previous = signals.map(({ samples }) => samples[0]);
  const values = Array.from(inFrames(signals), ([value, at]) => {
    const stored = format === 8 ? value - previous[at] : value;
    previous[at] = value;
    return stored;
  });
  if (format === 16) return bytesOf(Int16Array.from(values));
  if (format === 32) return bytesOf(Int32Array.from(values));
  if (format === 24) return Uint8Array.from(values.flatMap((value) => [value, value >> 8, value >> 16]));
  if (format !== 212) return Uint8Array.from(values, (value) => (format === 80 ? value + 128 : value));
  const triples = values.flatMap((first, at) => {
    const second = values[at + 1] ?? 0;
    return at % 2 ? [] : [first, ((first >> 8) & 15) | (((second >> 8) & 15) << 4), second];
  });
  return Uint8Array.from(triples.slice(0, Math.ceil(1.5 * values.length)));
}

export function writeWfdb(
  name: string,
  signals: Written[],
  { rateHz = 100, format = 16, start = "", comment = "" } = {},
): Files {
  const lines = signals.map(
    ({ label, unit = "mV", samples, perFrame = 1, gain = 1, offset = 0 }) =>
      `${name}.dat ${format}x${perFrame} ${1 / gain}(${Math.round(-offset / gain)})/${unit || "NU"} 16 0 ${samples[0]} 0 0 ${label}`,
  );
  const record = `${name} ${signals.length} ${rateHz} ${frameCountOf(signals)} ${start}`;
  return { [`${name}.hea`]: [record, ...lines, `# ${comment}`].join("\n"), [`${name}.dat`]: wfdbData(signals, format) };
}

/** Notes at times in ticks. */
export function writeWfdbAnnotations(notes: [time: number, text: string, code?: number][]): Uint8Array {
  const word = (value: number) => [value & 255, (value >> 8) & 255];
  const bytes = notes.flatMap(([time, text, code = 22], at) => {
    const step = time - (notes[at - 1]?.[0] ?? 0);
    const padded = [...Buffer.from(text), ...(text.length % 2 ? [0] : [])];
    const aux = text ? [...word((63 << 10) | text.length), ...padded] : [];
    return [...word(59 << 10), ...word(step >> 16), ...word(step), ...word(code << 10), ...aux];
  });
  return Uint8Array.from([...bytes, 0, 0]);
}

const ARRAYS = { INT_16: Int16Array, UINT_16: Uint16Array, INT_32: Int32Array, IEEE_FLOAT_32: Float32Array };

export function writeBrainVision(
  name: string,
  signals: Written[],
  { rateHz = 100, type = "INT_16", isVectorized = false, markers = [] as string[] } = {},
): Files {
  const values = isVectorized
    ? signals.flatMap(({ samples }) => Array.from(samples))
    : Array.from(inFrames(signals), ([value]) => value);
  const header = [
    "Brain Vision Data Exchange Header File Version 1.0",
    `[Common Infos]\nCodepage=UTF-8\nDataFile=${name}.eeg\nMarkerFile=${name}.vmrk\nDataFormat=BINARY`,
    `DataOrientation=${isVectorized ? "VECTORIZED" : "MULTIPLEXED"}`,
    `NumberOfChannels=${signals.length}\nSamplingInterval=${1e6 / rateHz}\n[Binary Infos]\nBinaryFormat=${type}\n[Channel Infos]`,
    ...signals.map(
      ({ label, unit = "µV", gain = 1 }, at) => `Ch${at + 1}=${label.replaceAll(",", "\\1")},,${gain},${unit}`,
    ),
  ];
  const list = markers.map((marker, at) => `Mk${at + 1}=${marker}`);
  return {
    [`${name}.vhdr`]: header.join("\n"),
    [`${name}.vmrk`]: ["Brain Vision Data Exchange Marker File, Version 1.0\n[Marker Infos]", ...list].join("\n"),
    [`${name}.eeg`]: bytesOf(ARRAYS[type].from(values)),
  };
}

const GDF_TYPES = {
  1: ["Int8", 1],
  3: ["Int16LE", 2],
  4: ["UInt16LE", 2],
  5: ["Int32LE", 4],
  16: ["FloatLE", 4],
  17: ["DoubleLE", 8],
};

/** Records last a second, and begin at 22:00 on 1 March 2024. An event is its second, its code and its seconds. */
export function writeGdf(
  name: string,
  signals: (Written & { type?: number; rails?: number[]; transducer?: string })[],
  { version = 2, patient = "", events = [] as number[][] } = {},
): Files {
  const count = signals.length;
  const header = Buffer.alloc(256 * (count + 1));
  const isSecond = version === 2;
  header.write(`${isSecond ? "GDF 2.20" : "GDF 1.25"}${patient}`);
  if (isSecond) header.writeBigUInt64LE(BigInt(Math.round((739_312 + 22 / 24) * 2 ** 32)), 168);
  else header.write("2024030122000000", 168);
  header.writeUInt32LE(isSecond ? count + 1 : header.length, 184);
  for (const [at, value] of [
    [236, frameCountOf(signals)],
    [244, 1],
    [248, 1],
    [252, count],
  ])
    header.writeUInt32LE(value, at);
  for (const [
    index,
    { label, transducer = "", unit = "uV", perFrame = 1, gain = 1, offset = 0, type = 3, rails = [-32768, 32767] },
  ] of signals.entries()) {
    const at = (before: number, width: number) => 256 + count * before + index * width;
    header.write(label, at(0, 16), 16);
    header.write(transducer, at(16, 80), 80);
    header.write(unit, at(96, isSecond ? 6 : 8), 6);
    for (const [end, digital] of rails.entries()) {
      header.writeDoubleLE(gain * digital + offset, at(104 + 8 * end, 8));
      if (isSecond) header.writeDoubleLE(digital, at(120 + 8 * end, 8));
      else header.writeBigInt64LE(BigInt(digital), at(120 + 8 * end, 8));
    }
    header.writeUInt32LE(perFrame, at(216, 4));
    header.writeUInt32LE(type, at(220, 4));
  }
  const types = signals.map(({ type = 3 }) => GDF_TYPES[type]);
  const data = Buffer.alloc(signals.reduce((sum, { samples }, at) => sum + samples.length * types[at][1], 0));
  let filled = 0;
  for (const [value, at] of inFrames(signals)) filled = data[`write${types[at][0]}`](value, filled);

  const top = Buffer.alloc(8);
  top.writeUInt32LE(3 + 256 * (isSecond ? events.length : 100));
  if (isSecond) top.writeFloatLE(100, 4);
  else top.writeUInt32LE(events.length, 4);
  const table = [
    Uint32Array.from(events, ([second]) => 100 * second + 1),
    Uint16Array.from(events, ([, code]) => code),
    new Uint16Array(events.length),
    Uint32Array.from(events, ([, , seconds = 0]) => 100 * seconds),
  ];
  return { [`${name}.gdf`]: Buffer.concat([header, data, top, ...table.map(bytesOf)]) };
}
