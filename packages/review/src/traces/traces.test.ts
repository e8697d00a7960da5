import { byteSource, createDraft, createSignal, encodeEdf, openEdf } from "@sleepgate/edf-core";
import type { Channel, ChannelRole } from "@sleepgate/schemas";
import * as fc from "fast-check";
import { expect, test } from "vitest";
import {
  chooseScales,
  derivedLabel,
  describeChannels,
  placeTrace,
  readEnvelopes,
  type TraceRequest,
} from "../index.ts";
import { envelopeOf } from "./envelope.ts";

const RATE_HZ = 256;
const SECONDS = 200;
const WHOLE = [{ onset: 0, duration: SECONDS }];
const sine =
  (hz: number, size = 1) =>
  (seconds: number) =>
    size * Math.sin(2 * Math.PI * hz * seconds);

/** A recording of one kind of channel, and a count of the bytes that have been read from it. */
async function recordingOf(role: ChannelRole, ...waves: [unit: string, at: (seconds: number) => number][]) {
  const signals = waves.map(([unit, at], i) => {
    const samples = Float64Array.from({ length: SECONDS * RATE_HZ }, (_, sample) => at(sample / RATE_HZ));
    return createSignal({ label: `EEG C${i}-Cz`, unit, rateHz: RATE_HZ, samples });
  });
  const source = byteSource(await encodeEdf(createDraft({ signals, plus: false })));
  const read = { bytes: 0 };
  const edf = await openEdf({
    size: source.size,
    read(offset, length) {
      read.bytes += length;
      return source.read(offset, length);
    },
  });
  const analysed = waves.map(() => ({ kind: role, quality: { mainsHz: 50 } }) as Channel);
  const channels = describeChannels(edf.header.signals, analysed);
  async function peak(request: Partial<TraceRequest> = {}): Promise<number> {
    const usual = {
      view: { onset: 80, duration: 30 },
      columns: 500,
      references: {},
      filters: { bands: true, mains: false },
    };
    const [{ highs }] = await readEnvelopes(edf, WHOLE, { ...usual, channels, ...request });
    return Math.max(...highs);
  }
  return { edf, channels, read, peak };
}

test("a spike of one sample is in its column, however long the page", () => {
  const property = fc.property(fc.nat(59_999), fc.integer({ min: 1, max: 3000 }), (at, columns) => {
    const samples = new Float64Array(60_000);
    samples[at] = -7;
    const { lows } = envelopeOf([{ onset: 0, rateHz: 100, samples }], { onset: 0, duration: 600 }, columns);
    expect(Math.min(...lows)).toBeCloseTo(-7, 9);
    expect(Math.abs(lows.indexOf(Math.min(...lows)) + 0.5 - (at * columns) / 60_000)).toBeLessThanOrEqual(0.501);
  });
  fc.assert(property, { seed: 1 });
});

test.each<[ChannelRole, number, number]>([
  ["eeg", 0.3, Math.SQRT1_2],
  ["eeg", 5, 1],
  ["eeg", 35, Math.SQRT1_2],
  ["emg", 10, Math.SQRT1_2],
  ["ecg", 70, Math.SQRT1_2],
  ["effort", 0.1, Math.SQRT1_2],
  ["effort", 15, Math.SQRT1_2],
])("the filter for %s passes %d Hz with a gain of %d, and all of it when it is off", async (role, hz, gain) => {
  const { peak } = await recordingOf(role, ["", sine(hz)]);
  expect(Math.abs((await peak()) - gain)).toBeLessThan(0.01);
  expect(await peak({ filters: { bands: false, mains: false } })).toBeCloseTo(1, 3);
});

test("the notch takes out mains hum", async () => {
  const { peak } = await recordingOf("emg", ["uV", sine(50, 100)]);
  expect(await peak({ filters: { bands: false, mains: true } })).toBeLessThan(1);
});

test("a page reads its own records and the filters' margin, and no more", async () => {
  const { peak, read } = await recordingOf("eeg", ["uV", sine(5)]);
  read.bytes = 0;
  await peak();
  expect(read.bytes).toBe((30 + 2 * 5) * RATE_HZ * 2);
});

test("EEG is in µV whatever it is stored in, also when a channel in another unit is subtracted", async () => {
  const { edf, channels, peak } = await recordingOf("eeg", ["mV", sine(4, 0.05)], ["uV", sine(4, 20)]);
  expect(await peak()).toBeCloseTo(50, 0);
  expect(await peak({ references: { 0: channels[1] } })).toBeCloseTo(30, 0);
  expect(derivedLabel(channels[0], channels[1])).toBe("C0-C1");
  expect(derivedLabel(channels[0], { ...channels[1], label: "M1" })).toBe("EEG C0-Cz − M1");
  expect((await chooseScales(edf, WHOLE, channels)).map(({ bar }) => bar)).toEqual([75, 75]);
});

test.each([
  ["usual readings", [100.001, 88], { centre: 90, bar: 10 }],
  ["a deep desaturation", [97, 62], { centre: 80, bar: 20 }],
  ["an oximeter that is off", [97, 0], { centre: 90, bar: 10 }],
])("the lane of SpO2 suits %s", (_, values, placement) => {
  const column = Float64Array.from(values);
  expect(placeTrace({ bar: 10, top: 100 }, { lows: column, highs: column })).toMatchObject(placement);
});
