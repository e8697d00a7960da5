import * as z from "zod";
import { BreathingEventType, ScoredEvent, StageRun } from "./scoring.ts";
import { ChannelRole, Span, Stage } from "./vocabulary.ts";

const maybe = z.number().nullable();

/** Evenly spaced values for drawing: value `i` covers `stepSeconds` from `onset + i * stepSeconds`. */
export const Series = z.object({
  onset: z.number(),
  stepSeconds: z.number(),
  values: z.array(maybe).describe("Null in gaps and dropouts"),
});
export type Series = z.infer<typeof Series>;

/** How long and how well the night was slept, from the lab's stages or else the model's. */
export const Sleep = z.object({
  source: z.enum(["scoring", "model"]),
  inBed: Span.describe("The staged time, cut to lights off and on where they are marked"),
  lightsOff: maybe,
  lightsOn: maybe,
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

const PerHourOf = z.enum(["sleep", "recording"]);

/** The adult classes of sleep apnea, which begin at 5, 15 and 30 events an hour. */
export const Severity = z.enum(["normal", "mild", "moderate", "severe"]);
export type Severity = z.infer<typeof Severity>;

/** The adult classes of an apnea-hypopnea index. */
export function severityOf(eventsPerHour: number): Severity {
  if (eventsPerHour < 5) return "normal";
  if (eventsPerHour < 15) return "mild";
  return eventsPerHour < 30 ? "moderate" : "severe";
}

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

/** Our apneas and hypopneas against the lab's, paired one to one where they overlap. */
export const EventAgreement = z.object({
  scoredCount: z.int().describe("The lab's events in the time that our index describes"),
  foundCount: z.int(),
  matchedCount: z.int(),
  sensitivity: maybe.describe("From 0 to 1, as are precision and F1"),
  precision: maybe,
  f1: maybe,
});
export type EventAgreement = z.infer<typeof EventAgreement>;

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
  eventsPerHourRange: z
    .array(z.number())
    .length(2)
    .optional()
    .describe("From eventsPerHour up to what unconfirmed reductions and unexplained desaturations could add"),
  eventsPerHourWithArousals: maybe
    .optional()
    .describe("With the hypopneas that end in one of the lab's arousals. Null when the scoring has no arousals"),
  arousalHypopneas: z.array(BreathingEvent).optional().describe("Those hypopneas, which are not among the events"),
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
export function describeSeverity(breathing: Pick<Breathing, "severity" | "eventsPerHourRange">): string {
  const { severity, eventsPerHourRange } = breathing;
  const highest = eventsPerHourRange ? severityOf(eventsPerHourRange[1]) : severity;
  return highest === severity ? severity : `${severity} to ${highest}`;
}

/** The events of a scoring file, and the indices that follow from them. */
export const ScoredEvents = z.object({
  events: z.array(ScoredEvent),
  perHourOf: PerHourOf,
  hours: z.number(),
  eventsPerHour: maybe.describe("Apneas and hypopneas. Null when the scoring holds none"),
  arousalsPerHour: maybe.describe("Null when the scoring holds none"),
  severity: Severity.nullable(),
});
export type ScoredEvents = z.infer<typeof ScoredEvents>;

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
  series: Series.describe("The lowest SpO2 of each step"),
});
export type Oximetry = z.infer<typeof Oximetry>;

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

/** The heart figures, from the clearest ECG lead or else from an oximeter's pulse rate. */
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

export const BANDS = ["delta", "theta", "alpha", "sigma", "beta"] as const;
/** A band of EEG frequencies. `Spectra.bandsHz` has the edges. */
export const Band = z.enum(BANDS);
export type Band = z.infer<typeof Band>;

/** The mean power in each band. */
export const BandPowers = z.record(Band, maybe).describe("In µV². Null for a band above the channel's reach");
export type BandPowers = z.infer<typeof BandPowers>;

/** One EEG channel's spectrum through the night, coarse enough to draw. */
export const Spectrogram = z.object({
  channel: z.string(),
  onset: z.number(),
  stepSeconds: z.number(),
  lowestHz: z.number().describe("The centre of each column's first bin"),
  stepHz: z.number(),
  columns: z.array(z.array(z.int()).nullable()).describe("Per step, dB re 1 µV²/Hz from low to high; null in gaps"),
});
export type Spectrogram = z.infer<typeof Spectrogram>;

/** Each EEG channel's band powers, for the night and for each stage. */
export const Spectra = z.object({
  bandsHz: z.record(Band, z.array(z.number()).length(2)),
  channels: z.array(
    z.object({
      index: z.int(),
      label: z.string(),
      epochs: z.int(),
      artefactEpochs: z.int().describe("Left out of the powers"),
      night: BandPowers,
      stages: z.partialRecord(Stage, BandPowers),
    }),
  ),
  spectrogram: Spectrogram,
});
export type Spectra = z.infer<typeof Spectra>;

/** The figures of a sleep report. A section is null where the recording does not support it, and a warning says why. */
export const Measures = z.object({
  sleep: Sleep.nullable(),
  agreement: Agreement.nullable().describe("Null, with no warning, unless there are both a scoring and model stages"),
  breathing: Breathing.nullable(),
  scoredEvents: ScoredEvents.nullable().describe("Null, with no warning, unless a scoring holds events"),
  oximetry: Oximetry.nullable(),
  heart: Heart.nullable(),
  spectra: Spectra.nullable(),
});
export type Measures = z.infer<typeof Measures>;
