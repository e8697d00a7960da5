import * as z from "zod";
import { ScoredEvent } from "../scoring.ts";
import { Rules } from "../vocabulary.ts";
import { maybe, PerHourOf } from "./common.ts";
import { Severity } from "./severity.ts";

/** The events of a scoring file, and the indices that follow from them. */
export const ScoredEvents = z.object({
  events: z.array(ScoredEvent),
  perHourOf: PerHourOf,
  hours: z.number(),
  eventsPerHour: maybe.describe("Apneas and hypopneas. Null when the scoring holds none"),
  arousalsPerHour: maybe.describe("Null when the scoring holds none"),
  severity: Severity.nullable(),
  // Older results lack the fields from here on.
  rules: Rules.optional().describe("By which the index was classed. Else for adults"),
  legMovementsPerHour: maybe.optional().describe("Null when the scoring holds none"),
  periodicLegMovementsPerHour: maybe.optional(),
});
export type ScoredEvents = z.infer<typeof ScoredEvents>;
