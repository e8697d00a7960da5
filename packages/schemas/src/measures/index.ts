import * as z from "zod";
import { Arousals } from "./arousals.ts";
import { Breathing } from "./breathing.ts";
import { Heart } from "./heart.ts";
import { LegMovements, RemAtonia } from "./muscles.ts";
import { Oximetry } from "./oximetry.ts";
import { ScoredEvents } from "./scored.ts";
import { Agreement, Sleep, SleepCycles } from "./sleep.ts";
import { Spectra } from "./spectra.ts";
import { SlowWaves, Spindles } from "./waves.ts";

export * from "./arousals.ts";
export * from "./breathing.ts";
export { EventAgreement, Series } from "./common.ts";
export * from "./heart.ts";
export * from "./muscles.ts";
export * from "./oximetry.ts";
export * from "./scored.ts";
export * from "./severity.ts";
export * from "./sleep.ts";
export * from "./spectra.ts";
export * from "./waves.ts";

/** The figures of a sleep report. A section is null where the recording does not support it, and a warning says why. */
export const Measures = z.object({
  sleep: Sleep.nullable(),
  agreement: Agreement.nullable().describe("Null, with no warning, unless there are both a scoring and model stages"),
  breathing: Breathing.nullable(),
  scoredEvents: ScoredEvents.nullable().describe("Null, with no warning, unless a scoring holds events"),
  oximetry: Oximetry.nullable(),
  heart: Heart.nullable(),
  spectra: Spectra.nullable(),
  // Older results lack the sections from here on.
  arousals: Arousals.nullable().optional(),
  legMovements: LegMovements.nullable().optional(),
  spindles: Spindles.nullable().optional(),
  slowWaves: SlowWaves.nullable().optional(),
  sleepCycles: SleepCycles.nullable().optional(),
  remAtonia: RemAtonia.nullable().optional(),
});
export type Measures = z.infer<typeof Measures>;
