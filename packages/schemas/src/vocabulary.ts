import * as z from "zod";

export const STAGES = ["W", "N1", "N2", "N3", "REM"] as const;
export const Stage = z.enum(STAGES);
export type Stage = z.infer<typeof Stage>;

export const EPOCH_SECONDS = 30;

/** SleepFM's channel groups: brain and eyes, breathing, heart, muscle. */
export const MODALITIES = ["BAS", "RESP", "EKG", "EMG"] as const;
export const Modality = z.enum(MODALITIES);
export type Modality = z.infer<typeof Modality>;

export const ChannelKind = z.enum([
  "eeg",
  "eog",
  "ecg",
  "emg",
  "airflow",
  "effort",
  "spo2",
  "snore",
  "pulse",
  "position",
  "other",
]);
export type ChannelKind = z.infer<typeof ChannelKind>;

/** What a channel is used as: its kind, or what is known beyond it. `airflow` is a flow sensor of unknown type. */
export const ChannelRole = z.enum([...ChannelKind.options, "thermal", "nasal-pressure", "pap-flow", "reference"]);
export type ChannelRole = z.infer<typeof ChannelRole>;

export const BodyPosition = z.enum(["supine", "left", "right", "prone", "upright"]);
export type BodyPosition = z.infer<typeof BodyPosition>;

export const Sex = z.enum(["female", "male"]);
export type Sex = z.infer<typeof Sex>;

/** The AASM has one set of breathing rules for adults, and one for those under 18. */
export const Rules = z.enum(["adult", "child"]);
export type Rules = z.infer<typeof Rules>;

/** A stretch of time, in seconds from the recording's start. */
export const Span = z.object({ onset: z.number(), duration: z.number().nonnegative() });
export type Span = z.infer<typeof Span>;

export const Warning = z.object({ code: z.string(), message: z.string() });
export type Warning = z.infer<typeof Warning>;
