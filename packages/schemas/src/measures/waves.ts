import * as z from "zod";
import type { Span, Stage } from "../vocabulary.ts";
import { EventAgreement, maybe } from "./common.ts";

/** How many spindles there are, and their means. The means are null where there are none. */
export const SpindleFigures = z.object({
  count: z.int(),
  perMinute: z.number(),
  durationSeconds: maybe,
  amplitudeMicrovolts: maybe.describe("Peak to peak"),
  frequencyHz: maybe,
});
export type SpindleFigures = z.infer<typeof SpindleFigures>;

/** The EEG channel that some figures describe, and the time that they rest on. */
const WaveChannel = z.object({
  index: z.int(),
  label: z.string(),
  minutes: z.number().describe("Of N2 and N3 without artefacts"),
});

const mainChannel = z.string().describe("The one that summaries show: central if possible");

/** Each EEG channel's spindles in N2 and N3. */
export const Spindles = z.object({
  mainChannel,
  channels: z.array(
    WaveChannel.extend({
      ...SpindleFigures.shape,
      slow: SpindleFigures.describe("Under 13 Hz"),
      fast: SpindleFigures.describe("From 13 Hz"),
      agreement: EventAgreement.nullish().describe("With the lab's spindles, if it marked any"),
    }),
  ),
});
export type Spindles = z.infer<typeof Spindles>;

/** Where in a slow wave the spindles have their peaks. */
export const Coupling = z.object({
  spindleCount: z.int().describe("The spindles whose peak lies within a slow wave"),
  phaseDegrees: maybe.describe("Their mean: 0 is the positive peak, and ±180 the trough. Null with under 10 spindles"),
  strength: maybe.describe("The length of their mean vector, from 0 to 1. Null with under 10 spindles"),
});
export type Coupling = z.infer<typeof Coupling>;

/** Each EEG channel's slow waves in N2 and N3. The means are null where there are none. */
export const SlowWaves = z.object({
  mainChannel,
  channels: z.array(
    WaveChannel.extend({
      count: z.int(),
      perMinute: z.number(),
      durationSeconds: maybe,
      amplitudeMicrovolts: maybe.describe("From the trough to the peak"),
      slopeMicrovoltsPerSecond: maybe.describe("From the trough up to zero"),
      coupling: Coupling,
    }),
  ),
});
export type SlowWaves = z.infer<typeof SlowWaves>;

/** The figures of the channel that summaries show. */
export function mainChannelOf<Figures extends { label: string }>(
  section: { mainChannel: string; channels: Figures[] } | null | undefined,
): Figures | undefined {
  return section?.channels.find(({ label }) => label === section.mainChannel);
}

interface Wave extends Span {
  channel: string;
  stage: Stage;
  amplitudeMicrovolts: number;
}

export interface Spindle extends Wave {
  frequencyHz: number;
}

export interface SlowWave extends Wave {
  slopeMicrovoltsPerSecond: number;
}

/** Every spindle and slow wave. A channel has thousands, so they go into CSV files and not into the result. */
export interface Waves {
  spindles: Spindle[];
  slowWaves: SlowWave[];
}
