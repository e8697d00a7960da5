import type { Format } from "../format.ts";
import { badHeader, type Column, columnIn, framesToRead, viewOf } from "../reading.ts";
import { ownTextsIn, readEvents } from "./events.ts";
import { BLOCK_BYTES, parseChannels, parseFileHeader } from "./header.ts";

/** What version 2 can state. */
const MOST_HEADER_BYTES = BLOCK_BYTES * 2 ** 16;

/** BioSig's General Data Format, versions 1 and 2. It is one file, in records as EDF is, and a record is our frame. */
export const gdf: Format = {
  name: "GDF",
  recognises: (head) => /^GDF ?\d/.test(String.fromCharCode(...head.subarray(0, 5))),
  async read(file) {
    if (file.size < BLOCK_BYTES) throw badHeader(`The header is cut short: it ends at byte ${file.size}.`);
    const header = parseFileHeader(await viewOf(file, 0, BLOCK_BYTES));
    const { patient, start, headerBytes, recordCount, recordSeconds, channelCount } = header;
    if (headerBytes < BLOCK_BYTES * (channelCount + 1) || headerBytes > Math.min(file.size, MOST_HEADER_BYTES)) {
      throw badHeader(`The header of ${channelCount} channels is cut short, or gives the wrong size for itself.`);
    }
    const whole = await viewOf(file, 0, headerBytes);
    const all = parseChannels(whole, header);
    const channels = all.filter(({ samplesPerFrame }) => samplesPerFrame > 0);

    let recordBytes = 0;
    const columns = channels.map(({ type, samplesPerFrame }): Column => {
      const byteOffset = recordBytes;
      recordBytes += type.bytes * samplesPerFrame;
      return { type, byteOffset, samplesPerFrame };
    });
    const present = recordBytes === 0 ? 0 : Math.floor((file.size - headerBytes) / recordBytes);
    const { frameCount, warnings } = framesToRead(recordCount, present);
    const eventsAt = recordCount === null ? file.size : headerBytes + recordCount * recordBytes;
    const fastestHz = Math.max(...channels.map(({ samplesPerFrame }) => samplesPerFrame)) / recordSeconds;
    const events = await readEvents(file, eventsAt, header, ownTextsIn(whole, header), fastestHz);
    if (channels.length < all.length) {
      warnings.push({
        code: "empty-signal",
        message: `${all.length - channels.length} channels have no steady rate, and were left out.`,
      });
    }

    async function readFrames(first: number, count: number): Promise<Float64Array[]> {
      const records = await viewOf(file, headerBytes + first * recordBytes, count * recordBytes);
      return columns.map((column) => columnIn(records, recordBytes, column));
    }
    return {
      patient,
      start,
      frameRateHz: 1 / recordSeconds,
      frameCount,
      channels,
      ...events,
      warnings: [...warnings, ...events.warnings],
      readFrames,
    };
  },
};
