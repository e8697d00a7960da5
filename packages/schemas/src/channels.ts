import * as z from "zod";
import { ChannelKind, ChannelRole, Modality } from "./vocabulary.ts";

/** What can be said of a channel from the header alone. */
export const ChannelChoice = z.object({
  index: z.int().nonnegative().describe("Position among the file's signals, annotation signals left out"),
  label: z.string(),
  rate: z.number().describe("In Hz"),
  kind: ChannelKind,
  role: ChannelRole.optional().describe("What the measures take it for. Older results have none"),
  modality: Modality.nullable().describe("Null when the model does not use the channel"),
  reason: z.string().describe("Why the model uses it, or does not"),
});
export type ChannelChoice = z.infer<typeof ChannelChoice>;

/** Faults in a channel's samples. The shares are from 0 to 1. */
export const Quality = z.object({
  verdict: z.enum(["good", "flat", "clipped", "dropouts", "mains"]).describe("The worst fault found"),
  clippedShare: z.number(),
  dropoutShare: z.number(),
  mainsHz: z.literal([50, 60]).nullable(),
});
export type Quality = z.infer<typeof Quality>;

/** One of the recording's signals: what it was taken for, whether the model used it, and how sound it is. */
export const Channel = ChannelChoice.extend({
  quality: Quality.nullable().describe("Null when the channel's samples cannot be read"),
});
export type Channel = z.infer<typeof Channel>;
