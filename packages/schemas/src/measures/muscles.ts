import * as z from "zod";
import { Span } from "../vocabulary.ts";
import { EventAgreement, maybe, PerHourOf } from "./common.ts";

/** A movement of one leg, or of both together. */
export const LegMovement = Span.extend({
  channel: z.string().describe("The leg that moved first"),
  periodic: z.boolean().describe("One of a series of four or more, 5 to 90 s apart"),
  counted: z.boolean().describe("False when the movement lies outside the time that the indices describe"),
});
export type LegMovement = z.infer<typeof LegMovement>;

/** The leg movements found in the EMG, by the AASM's rules. */
export const LegMovements = z.object({
  channels: z.array(z.string()),
  events: z.array(LegMovement).describe("Without those that are tied to a breathing event"),
  perHourOf: PerHourOf,
  hours: z.number().describe("Of sleep or recording with a signal from a leg"),
  eventsPerHour: z.number(),
  periodicPerHour: z.number(),
  periodicWithArousalPerHour: maybe.describe("With the lab's arousals, else with ours. Null when there are neither"),
  withBreathingPerHour: maybe.describe("Left out as tied to a breathing event. Null when breathing was not scored"),
  agreement: EventAgreement.nullable().describe("Null unless a scoring holds limb movements"),
});
export type LegMovements = z.infer<typeof LegMovements>;

/** How still the chin is in REM sleep, by the atonia index of Ferri and others (2010). */
export const RemAtonia = z.object({
  channel: z.string(),
  minutes: z.number().describe("Of REM with a signal"),
  index: z.number().describe("From 0, with no atonia at all, to 1"),
});
export type RemAtonia = z.infer<typeof RemAtonia>;
