import * as z from "zod";
import { StageRun } from "../scoring.ts";
import { Span, Stage } from "../vocabulary.ts";
import { maybe } from "./common.ts";

/** How long and how well the night was slept, from the lab's stages or else the model's. */
export const Sleep = z.object({
  source: z.enum(["scoring", "model"]),
  learned: z.boolean().optional().describe("True when the source is the model, as a learned scorer reads it"),
  inBed: Span.describe("The staged time, cut to lights off and on where they are marked"),
  lightsOff: maybe,
  lightsOn: maybe,
  lightsUnknown: z
    .boolean()
    .optional()
    .describe("True when hours of wake lie at an end with no lights. Time in bed, efficiency and latency then mislead"),
  timeInBedMinutes: z.number(),
  sleepPeriodMinutes: z.number(),
  totalSleepMinutes: z.number(),
  efficiencyPercent: z.number(),
  onsetLatencyMinutes: maybe,
  remLatencyMinutes: maybe.describe("From sleep onset"),
  wakeAfterOnsetMinutes: z.number().describe("Within the sleep period"),
  finalWakeMinutes: z.number().describe("In bed after the sleep period"),
  sleepOutsideLightsMinutes: z.number().describe("Part of total sleep and time in bed, but not of the sleep period"),
  unscoredMinutes: z.number(),
  stageMinutes: z.record(Stage, z.number()),
  stagePercent: z.record(Stage, z.number()).describe("N1 to REM of total sleep; W of time in bed"),
  awakenings: z.int(),
  transitions: z.int(),
  hypnogram: z.array(StageRun).describe("Runs of one stage from `source`, also outside the time in bed"),
});
export type Sleep = z.infer<typeof Sleep>;

/** The model's stages against the lab's, epoch by epoch. */
export const Agreement = z.object({
  epochs: z.int(),
  accuracy: z.number().describe("From 0 to 1"),
  kappa: maybe.describe("Null when both sources give one and the same stage throughout"),
  f1: z.record(Stage, maybe),
  confusion: z.array(z.array(z.int())).describe("Rows are the scoring and columns the model: W, N1, N2, N3, REM"),
});
export type Agreement = z.infer<typeof Agreement>;

/** A period of NREM sleep and the REM period that ends it. The span includes any wake within. */
export const SleepCycle = Span.extend({
  nremMinutes: z.number(),
  remMinutes: z.number(),
  complete: z.boolean().describe("False for NREM sleep at the night's end that no REM period follows"),
});
export type SleepCycle = z.infer<typeof SleepCycle>;

/** The night's cycles, by the rule of Feinberg and Floyd (1979). */
export const SleepCycles = z.object({
  cycles: z.array(SleepCycle),
  completeCount: z.int(),
  meanMinutes: maybe.describe("Of sleep in a complete cycle"),
});
export type SleepCycles = z.infer<typeof SleepCycles>;
