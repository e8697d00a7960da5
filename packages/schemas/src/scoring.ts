import * as z from "zod";
import { LIMITS } from "./options.ts";
import { BodyPosition, Stage } from "./vocabulary.ts";

export const BREATHING_EVENTS = ["obstructive-apnea", "central-apnea", "mixed-apnea", "apnea", "hypopnea"] as const;
export const BreathingEventType = z.enum(BREATHING_EVENTS);
export type BreathingEventType = z.infer<typeof BreathingEventType>;

export const ScoredEventType = z.enum([...BREATHING_EVENTS, "rera", "arousal", "desaturation", "limb-movement"]);
export type ScoredEventType = z.infer<typeof ScoredEventType>;

export const SCORING_LIMITS = {
  seconds: LIMITS.hours * 3600,
  stages: 20_000,
  events: 50_000,
  positions: 5_000,
  spindles: 20_000,
} as const;

/** Negative where the scoring starts before the recording. */
const Onset = z.number().min(-SCORING_LIMITS.seconds).max(SCORING_LIMITS.seconds);
const Duration = z.number().min(0).max(SCORING_LIMITS.seconds);

export const StageRun = z.object({ stage: Stage, onset: Onset, duration: Duration });
export type StageRun = z.infer<typeof StageRun>;

export const ScoredEvent = z.object({ type: ScoredEventType, onset: Onset, duration: Duration });
export type ScoredEvent = z.infer<typeof ScoredEvent>;

export const PositionRun = z.object({ position: BodyPosition, onset: Onset, duration: Duration });
export type PositionRun = z.infer<typeof PositionRun>;

/** What had to be assumed in reading a scoring file. Runners refuse a value that they lack: see `ScoringFindings`. */
export const ScoringDoubt = z.enum([
  "stage-numbers",
  "stage-columns",
  "dates-differ",
  "overlap",
  "blank-lines",
  "trailing-text",
  "unknown-stage",
]);
export type ScoringDoubt = z.infer<typeof ScoringDoubt>;

const Count = z.int().nonnegative();
const Seconds = z.number().nonnegative();

/** Doubts that come with figures. They are numbers only, and a runner passes over a field that it does not know. */
export const ScoringFindings = z
  .object({
    unknownRows: Count.describe("Rows whose label is neither understood nor known to be harmless"),
    epochSeconds: Seconds.describe("The epoch that a list without times was given, where it is not 30 s"),
    misfit: z
      .object({ scoringSeconds: Seconds, recordingSeconds: Seconds })
      .describe("The two lengths, where no usual epoch makes a list as long as the recording"),
    numbering: z
      .array(z.object({ number: z.int(), stage: Stage }))
      .max(32)
      .describe("What stage numbers were taken to mean, from the file's name or header"),
    otherStagings: Count.describe("Further scorers, sheets or files whose stages were left out"),
    supersededFiles: Count.describe("Files that were left out because another holds a complete scoring"),
    machineStages: Count.describe("Stages that were taken from automatic staging, for want of a scorer's"),
    repeatedEvents: Count.describe("Events that were left out because an earlier file has them"),
    hourGaps: Count.describe("Gaps of exactly an hour among stages with clock times"),
    zoneHours: z.number().describe("By how much times with a UTC offset were moved, to lie within the recording"),
    unplacedFiles: Count.describe("Files with clock times, where the recording has no start time"),
  })
  .partial();
export type ScoringFindings = z.infer<typeof ScoringFindings>;

/** A lab's scoring in seconds from the recording's start. It holds no free text and no date. */
export const Scoring = z.object({
  version: z.literal(1),
  stages: z.array(StageRun).max(SCORING_LIMITS.stages).describe("Runs of one stage. Unscored time is left out"),
  events: z.array(ScoredEvent).max(SCORING_LIMITS.events),
  lightsOff: Onset.nullable(),
  lightsOn: Onset.nullable(),
  doubts: z.array(ScoringDoubt).max(ScoringDoubt.options.length).optional(),
  positions: z.array(PositionRun).max(SCORING_LIMITS.positions).optional().describe("Runs of one body position"),
  spindles: z
    .array(ScoredEvent.omit({ type: true }))
    .max(SCORING_LIMITS.spindles)
    .optional()
    .describe("The lab's marks, on any channel. They are no events, whose types older clients know in full"),
  complete: z.boolean().optional().describe("What it lacks is not to be taken from the recording's annotations"),
  findings: ScoringFindings.optional(),
});
export type Scoring = z.infer<typeof Scoring>;
