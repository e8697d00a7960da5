import * as z from "zod";
import { Span, Stage } from "../vocabulary.ts";
import { maybe, Series } from "./common.ts";

/** The heart's rate, and the variability of the intervals between its normal beats (NN). */
export const Variability = z.object({
  meanRate: z.number().describe("Beats per minute"),
  avnnMs: maybe,
  sdnnMs: maybe,
  rmssdMs: maybe,
  pnn10: maybe.describe("Percent, as are the other pNN"),
  pnn20: maybe,
  pnn30: maybe,
  pnn40: maybe,
  pnn50: maybe,
  vlfMs2: maybe,
  lfMs2: maybe,
  hfMs2: maybe,
  lfHfRatio: maybe,
});
export type Variability = z.infer<typeof Variability>;

/** The heart in a part of the night. */
export const HeartPart = Variability.extend({ minutes: z.number().describe("With a known rate") });
export type HeartPart = z.infer<typeof HeartPart>;

/** The heart figures of all the analysed time, from the clearest ECG lead or else from an oximeter's pulse rate. */
export const Heart = z.object({
  channel: z.string(),
  source: z.enum(["ecg", "pulse"]).describe("An oximeter's pulse rate gives no beats and no variability"),
  beatCount: z.int().nullable(),
  nnCount: z.int().nullable(),
  excludedIntervals: z.int().nullable().describe("Left out as ectopic or artefact"),
  minRate: z.number().describe("Of the series"),
  maxRate: z.number(),
  ...Variability.shape,
  sdannMs: maybe,
  sdnnIndexMs: maybe,
  irregularShare: maybe
    .optional()
    .describe("From 0 to 1: the time in an irregularly irregular rhythm, which the variability leaves out"),
  wideBeatShare: maybe.optional().describe("From 0 to 1: the beats with a wide QRS complex, as when paced"),
  asleep: HeartPart.nullable().optional().describe("In N1 to REM. Null without 2 minutes of them"),
  byStage: z.partialRecord(Stage, HeartPart).optional().describe("For each stage that has 2 minutes"),
  windows: z.array(Span.extend(Variability.shape)).describe("Each 5 minutes that has enough NN intervals"),
  series: Series.describe("Beats per minute"),
});
export type Heart = z.infer<typeof Heart>;

/** Every heartbeat that was found. A night has some 30,000, so they go into `beats.csv` and not into the result. */
export interface Heartbeats {
  /** In seconds from the recording's start. */
  times: Float64Array;
  /** 1 for a normal beat, and 0 for one that is premature, oddly shaped or in an irregular rhythm. */
  normal: Uint8Array;
}
