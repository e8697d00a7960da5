import * as z from "zod";
import { BodyPosition, ChannelRole, Modality, Rules, Sex } from "./vocabulary.ts";

/** The most that one recording may hold, and the most channels that the model takes. */
export const LIMITS = { bytes: 16 * 2 ** 30, hours: 96, signals: 512, modelChannels: 64 } as const;

/** The model's channels, chosen by label: `{ BAS: ["C3-M2", "E1-M2"], EKG: ["ECG"] }`. */
export const ChannelMap = z
  .partialRecord(Modality, z.array(z.string().max(80)).max(LIMITS.signals))
  .describe("Labels for each modality, in place of the automatic choice");
export type ChannelMap = z.infer<typeof ChannelMap>;

/** What channels are, by label, where no rule can tell: `{ X2: "ecg", X6: "thermal" }`. */
export const RoleMap = z
  .record(z.string().max(80), ChannelRole)
  .refine((roles) => Object.keys(roles).length <= LIMITS.signals, `Expected at most ${LIMITS.signals} labels`)
  .describe('A role for each label that the rules get wrong. "#3" names the signal whose index is 3');
export type RoleMap = z.infer<typeof RoleMap>;

/** Makers number the body positions differently, so the user says which is which. */
export const PositionCodes = z
  .record(z.string().regex(/^(0|-?[1-9]\d{0,2})$/), BodyPosition)
  .describe('What the position channel\'s values mean, as in {"2": "supine", "1": "left"}');
export type PositionCodes = z.infer<typeof PositionCodes>;

const ClockTime = z.string().regex(/^([01]?\d|2[0-3]):[0-5]\d(:[0-5]\d)?$/);

/** A moment in a recording: `5400` seconds from its start, or `"23:30"` on the clock. */
export const Time = z
  .union([z.number().nonnegative(), ClockTime], "Expected seconds from the start, or a clock time such as 23:30")
  .describe("Seconds from the recording's start, or a clock time (HH:MM or HH:MM:SS)");
export type Time = z.infer<typeof Time>;

/** What a user may choose about one study, on the command line and in the API alike. */
export const AnalysisOptions = z.object({
  age: z.number().min(0).max(120).optional().describe("In years"),
  sex: Sex.optional(),
  rules: Rules.optional().describe("For breathing. By default a child's under 18 years, and else an adult's"),
  channels: ChannelMap.optional(),
  roles: RoleMap.optional(),
  positionCodes: PositionCodes.optional(),
  from: Time.optional(),
  to: Time.optional(),
  only: z.enum(["sleepfm", "measures"]).optional(),
});
export type AnalysisOptions = z.infer<typeof AnalysisOptions>;

/** How far an analysis has come. */
export const Progress = z.object({
  step: z.string().max(40),
  fraction: z.number().min(0).max(1).describe("Of the whole job"),
});
export type Progress = z.infer<typeof Progress>;
