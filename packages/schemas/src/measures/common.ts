import * as z from "zod";

export const maybe = z.number().nullable();

export const PerHourOf = z.enum(["sleep", "recording"]);

/** Evenly spaced values for drawing: value `i` covers `stepSeconds` from `onset + i * stepSeconds`. */
export const Series = z.object({
  onset: z.number(),
  stepSeconds: z.number(),
  values: z.array(maybe).describe("Null in gaps and dropouts"),
});
export type Series = z.infer<typeof Series>;

/** Our events against the lab's of the same kind, paired one to one where they overlap. */
export const EventAgreement = z.object({
  scoredCount: z.int().describe("The lab's events in the time that our index describes"),
  foundCount: z.int(),
  matchedCount: z.int(),
  sensitivity: maybe.describe("From 0 to 1, as are precision and F1"),
  precision: maybe,
  f1: maybe,
});
export type EventAgreement = z.infer<typeof EventAgreement>;
