import * as z from "zod";
import { Span } from "../vocabulary.ts";
import { EventAgreement, maybe } from "./common.ts";

/** An arousal that Sleepgate found. */
export const Arousal = Span.extend({
  cause: z.enum(["breathing", "leg-movement"]).nullable().describe("The kind of event that it ends, if any"),
  causeOnset: maybe.describe("The onset of that event"),
});
export type Arousal = z.infer<typeof Arousal>;

/** The arousals found in the EEG and the chin. They are automatic, and little tested against scorers. */
export const Arousals = z.object({
  channels: z.object({ eeg: z.array(z.string()), chin: z.string().nullable() }),
  events: z.array(Arousal),
  hours: z.number().describe("Of sleep with a valid EEG. REM counts only with a chin signal"),
  eventsPerHour: z.number(),
  withBreathingPerHour: maybe.describe("Those that end a breathing event. Null when breathing was not scored"),
  withLegMovementPerHour: maybe.describe("Those that come with a leg movement. Null when the legs were not scored"),
  agreement: EventAgreement.nullable().describe("Null unless a scoring holds arousals"),
});
export type Arousals = z.infer<typeof Arousals>;
