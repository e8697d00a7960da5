import * as z from "zod";
import { Stage } from "../vocabulary.ts";
import { maybe } from "./common.ts";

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
