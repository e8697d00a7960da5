import * as z from "zod";
import { Span } from "../vocabulary.ts";
import { EventAgreement, PerHourOf, Series } from "./common.ts";

/** A fall in SpO2 of 3 points or more, from its start to its nadir. */
export const Desaturation = Span.extend({ drop: z.number().describe("In percentage points"), nadir: z.number() });
export type Desaturation = z.infer<typeof Desaturation>;

/** The oxygen figures, from the SpO2 channel with the most valid time. */
export const Oximetry = z.object({
  channel: z.string(),
  perHourOf: PerHourOf,
  hours: z.number().describe("Of sleep or recording with valid SpO2, which all the figures describe"),
  odi3: z.number(),
  odi4: z.number(),
  mean: z.number(),
  nadir: z.number(),
  minutesBelow90: z.number(),
  minutesBelow85: z.number(),
  minutesBelow80: z.number(),
  minutesBelow75: z.number(),
  hypoxicBurden: z.number().describe("In %·min per hour"),
  hypoxicBurdenOf: z.enum(["breathing-events", "scored-events", "desaturations"]),
  dropouts: z.int(),
  dropoutMinutes: z.number(),
  desaturations: z.array(Desaturation).describe("Every fall of 3 points or more, from its start to its nadir"),
  agreement: EventAgreement.nullish().describe("With the lab's desaturations, if it marked any"),
  series: Series.describe("The lowest SpO2 of each step"),
});
export type Oximetry = z.infer<typeof Oximetry>;
