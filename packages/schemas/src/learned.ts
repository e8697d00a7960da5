// What a scorer, learnt from a lab's own nights, says of a night. The scorer itself is in scorer.ts.
import * as z from "zod";
import { EventAgreement, PerHourOf } from "./measures/common.ts";
import { Agreement } from "./measures/sleep.ts";
import { Staging } from "./model.ts";
import { ScoredEvent } from "./scoring.ts";

const Tested = z.object({ nights: z.int(), people: z.int() });

const StagingFigures = z.object({ kappa: z.number(), accuracy: z.number() });

/** How the learned stages did on people whom they had not seen, with all their epochs pooled. */
export const StagingValidation = Tested.extend({
  ...StagingFigures.shape,
  baseline: StagingFigures.describe("The same figures for the model's own stages"),
});
export type StagingValidation = z.infer<typeof StagingValidation>;

/** One way of finding events, against the lab's. A difference is its index less the lab's, per hour. */
export const EventFigures = z.object({
  f1: z.number(),
  meanAbsoluteError: z.number(),
  bias: z.number().describe("The mean difference"),
  limits: z.array(z.number()).length(2).describe("Bland and Altman's, which hold 95% of the differences"),
});
export type EventFigures = z.infer<typeof EventFigures>;

/** How the learned events did on people whom they had not seen. */
export const EventValidation = Tested.extend({
  perHourOf: PerHourOf.describe("On most of those nights"),
  ...EventFigures.shape,
  baseline: EventFigures.describe("The same figures for Sleepgate's rule"),
});
export type EventValidation = z.infer<typeof EventValidation>;

const isAsTested = z.boolean().describe("False where the validation does not hold for this night. A warning says why");

export const LearnedStaging = Staging.extend({
  validation: StagingValidation,
  isAsTested,
  agreement: Agreement.nullable().describe("Null unless a scoring holds stages"),
});
export type LearnedStaging = z.infer<typeof LearnedStaging>;

export const LearnedEvents = z.object({
  events: z.array(ScoredEvent).describe("Those that the index counts"),
  perHourOf: PerHourOf,
  hours: z.number().describe("Of sleep or recording with a valid signal"),
  eventsPerHour: z.number(),
  validation: EventValidation,
  isAsTested,
  agreement: EventAgreement.nullable().describe("Null unless a scoring holds events of this kind"),
});
export type LearnedEvents = z.infer<typeof LearnedEvents>;

/** A part is null if the scorer lacks it, or if the night does not support it, which `no-learned-<part>` then says. */
export const Learned = z.object({
  scorerId: z.string().describe("Identifies the scorer by its contents"),
  staging: LearnedStaging.nullable(),
  breathing: LearnedEvents.nullable(),
  arousals: LearnedEvents.nullable(),
});
export type Learned = z.infer<typeof Learned>;
