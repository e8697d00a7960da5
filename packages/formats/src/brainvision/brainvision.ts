import { decodeText } from "@sleepgate/tables";
import type { Channel, Format } from "../format.ts";
import {
  badHeader,
  type Column,
  columnIn,
  framesToRead,
  NUMBER_TYPES,
  type NumberType,
  textOf,
  unreadVariant,
  viewOf,
} from "../reading.ts";
import { parseMarkers } from "./markers.ts";
import { fieldsOf, parseSections, type Sections } from "./sections.ts";

const TYPES: Record<string, NumberType | undefined> = {
  INT_16: NUMBER_TYPES.int16,
  UINT_16: NUMBER_TYPES.uint16,
  INT_32: NUMBER_TYPES.int32,
  IEEE_FLOAT_32: NUMBER_TYPES.float32,
};

/** For each setting that makes a variant, the values that we read. The first holds where a header is silent. */
const SETTINGS = {
  DataFormat: ["common infos", "BINARY"],
  DataType: ["common infos", "TIMEDOMAIN"],
  DataOrientation: ["common infos", "MULTIPLEXED", "VECTORIZED"],
  SegmentationType: ["common infos", "NOTSEGMENTED"],
  BinaryFormat: ["binary infos", ...Object.keys(TYPES)],
  UseBigEndianOrder: ["binary infos", "NO", "YES"],
  ChannelOffset: ["binary infos", "0"],
  DataOffset: ["binary infos", "0"],
  SegmentHeaderSize: ["binary infos", "0"],
  TrailerSize: ["binary infos", "0"],
};

function settingsIn(sections: Sections): Map<string, string> {
  const entries = Object.entries(SETTINGS).map(([key, [section, ...values]]): [string, string] => {
    const value = sections.get(section)?.get(key.toLowerCase())?.toUpperCase() || values[0];
    if (values.includes(value)) return [key, value];
    throw unreadVariant(`BrainVision files with ${key}=${value.slice(0, 30)}`);
  });
  return new Map(entries);
}

/** A program that follows the system's locale writes a decimal comma. */
function numberIn(text: string | undefined, key: string): number {
  const value = Number(text?.replace(",", "."));
  if (value > 0 && Number.isFinite(value)) return value;
  throw badHeader(`The header has no usable ${key}.`);
}

function channelsIn(sections: Sections, { rails }: NumberType): Channel[] {
  const count = numberIn(sections.get("common infos")?.get("numberofchannels"), "NumberOfChannels");
  const channels: Channel[] = [];
  for (let number = 1; number <= count; number++) {
    const line = sections.get("channel infos")?.get(`ch${number}`);
    if (line === undefined) throw badHeader(`The header gives ${count} channels, and has no line Ch${number}.`);
    const [label, , resolution, unit] = fieldsOf(line);
    const gain = Number(resolution || 1);
    if (!gain || !Number.isFinite(gain)) throw badHeader(`The header's line Ch${number} has no usable resolution.`);
    channels.push({ label: label || `Ch${number}`, unit: unit || "uV", samplesPerFrame: 1, gain, offset: 0, rails });
  }
  return channels;
}

/** Brain Products' format: a `.vhdr` header, which names the data and the markers. */
export const brainVision: Format = {
  name: "BrainVision",
  recognises: (head) => /^\s*Brain ?Vision [\w -]*Header File/i.test(decodeText(head.subarray(0, 200))),
  async read(file, companions, name) {
    const sections = parseSections(await textOf(file));
    const settings = settingsIn(sections);
    const common = sections.get("common infos") ?? new Map<string, string>();
    const type = TYPES[settings.get("BinaryFormat") ?? ""] ?? NUMBER_TYPES.int16;
    const isLittleEndian = settings.get("UseBigEndianOrder") === "NO";
    const isMultiplexed = settings.get("DataOrientation") === "MULTIPLEXED";
    const channels = channelsIn(sections, type);

    // "$b" stands for the header's own name.
    const named = (key: string): string | undefined =>
      common.get(key)?.replaceAll("$b", () => name.replace(/\.\w+$/, ""));
    const dataName = named("datafile");
    if (!dataName) throw badHeader("The header has no DataFile.");
    const data = await companions(dataName);
    const markersName = named("markerfile");
    const markersText = markersName ? await textOf(await companions(markersName)) : "";
    const markers = parseMarkers(markersText);

    const frameBytes = channels.length * type.bytes;
    const declared = Math.floor(Number(common.get("datapoints"))) || null;
    const { frameCount, warnings } = framesToRead(declared, Math.floor(data.size / frameBytes));
    if (markersName && !/\[marker infos\]/i.test(markersText)) {
      const message = "The marker file is empty or damaged, so the start, any gaps and the markers are not known.";
      warnings.push({ code: "bad-annotation", message });
    }
    if (!isMultiplexed && (declared ?? frameCount) * frameBytes !== data.size) {
      throw badHeader(
        `${dataName} is stored channel by channel and has the wrong size, so its channels cannot be located.`,
      );
    }

    async function readFrames(first: number, count: number): Promise<Float64Array[]> {
      const column = (at: number): Column => ({ type, byteOffset: at * type.bytes, samplesPerFrame: 1 });
      if (isMultiplexed) {
        const frames = await viewOf(data, first * frameBytes, count * frameBytes);
        return channels.map((_, at) => columnIn(frames, frameBytes, column(at), isLittleEndian));
      }
      const runs = channels.map((_, at) => viewOf(data, (at * frameCount + first) * type.bytes, count * type.bytes));
      return (await Promise.all(runs)).map((run) => columnIn(run, type.bytes, column(0), isLittleEndian));
    }

    // The interval is in microseconds, and 300 Hz has no exact one.
    const rateHz = 1e6 / numberIn(common.get("samplinginterval"), "SamplingInterval");
    const frameRateHz = Math.abs(rateHz / Math.round(rateHz) - 1) < 2e-6 ? Math.round(rateHz) : rateHz;
    return { patient: {}, ...markers, frameRateHz, frameCount, channels, warnings, readFrames };
  },
};
