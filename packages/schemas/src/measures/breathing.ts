import * as z from "zod";
import { BreathingEventType } from "../scoring.ts";
import { ChannelRole, Rules, Span } from "../vocabulary.ts";
import { EventAgreement, maybe, PerHourOf } from "./common.ts";
import { Severity, severityOf } from "./severity.ts";

/** An apnea or a hypopnea that Sleepgate found. */
export const BreathingEvent = Span.extend({
  type: BreathingEventType,
  desaturation: maybe.describe("The fall in SpO2 that follows, in percentage points"),
  counted: z.boolean().describe("False when the event lies outside the time that the indices describe"),
  channel: z.string().optional().describe("The flow sensor that it was scored on"),
});
export type BreathingEvent = z.infer<typeof BreathingEvent>;

/** A flow sensor's share of the night. The span runs from the first second that it scored to the last. */
export const SensorPart = Span.extend({
  channel: z.string(),
  role: ChannelRole,
  hours: z.number(),
  eventCount: z.int(),
  eventsPerHour: maybe.describe("Null when it scored under 5 minutes"),
});
export type SensorPart = z.infer<typeof SensorPart>;

/** The apneas and hypopneas found in the signals, and the indices that follow from them. */
export const Breathing = z.object({
  channels: z.object({ apnea: z.string(), hypopnea: z.string().nullable(), effort: z.array(z.string()) }),
  events: z.array(BreathingEvent),
  counts: z.record(BreathingEventType, z.int()).describe("Of the counted events"),
  perHourOf: PerHourOf,
  hours: z.number().describe("Of sleep or recording with a valid airflow signal"),
  invalidMinutes: z.number().describe("Left out because the sensor gave no signal"),
  eventsPerHour: z.number().describe("Apneas, and hypopneas with a 3% desaturation"),
  eventsPerHour4: maybe.describe("Apneas, and hypopneas with a 4% desaturation. Null without SpO2"),
  apneasPerHour: z.number(),
  hypopneasPerHour: maybe.describe("Null without SpO2"),
  remEventsPerHour: maybe,
  nremEventsPerHour: maybe,
  severity: Severity.describe("Of eventsPerHour. The upper end of the range may lie in another class"),
  // Older results lack the fields from here on.
  rules: Rules.optional().describe("By which the events were scored and the index was classed. Else for adults"),
  eventsPerHourRange: z
    .array(z.number())
    .length(2)
    .optional()
    .describe("From eventsPerHour up to what the rules leave open. It is no bound on another scorer's index"),
  eventsPerHourWithArousals: maybe
    .optional()
    .describe("With the events that only an arousal confirms. Null when no arousals were scored"),
  arousalSource: z
    .enum(["scoring", "sleepgate"])
    .nullable()
    .optional()
    .describe("Whose arousals those are: the lab's if it scored any, else our own"),
  arousalHypopneas: z
    .array(BreathingEvent)
    .optional()
    .describe("Those hypopneas, and a child's short central apneas. They are not among the events"),
  supineEventsPerHour: maybe.optional().describe("Null without 5 minutes in a position that is known"),
  nonSupineEventsPerHour: maybe.optional(),
  supineHours: maybe.optional().describe("Null when no position is known"),
  nonSupineHours: maybe.optional(),
  offPapEventsPerHour: maybe.optional().describe("Null unless the night is split between PAP and other sensors"),
  onPapEventsPerHour: maybe.optional(),
  sensors: z.array(SensorPart).optional().describe("Each sensor that scored apneas, in the order of first use"),
  agreement: EventAgreement.nullable().optional().describe("Null unless a scoring holds apneas or hypopneas"),
});
export type Breathing = z.infer<typeof Breathing>;

/**
 * The class of the breathing index, in words. It is one class only where both ends of the index's range share it.
 *
 * @example
 * describeSeverity({ severity: "mild", eventsPerHourRange: [11, 19] }); // "mild to moderate"
 */
export function describeSeverity(breathing: Pick<Breathing, "severity" | "eventsPerHourRange" | "rules">): string {
  const { severity, eventsPerHourRange, rules } = breathing;
  const highest = eventsPerHourRange ? severityOf(eventsPerHourRange[1], rules) : severity;
  return highest === severity ? severity : `${severity} to ${highest}`;
}
