import {
  BANDS,
  type BandPowers,
  EPOCH_SECONDS,
  type Span,
  type Spectra,
  type Spectrogram,
  STAGES,
} from "@sleepgate/schemas";
import { mean, recordOf, round } from "../statistics.ts";
import { endOfSpan, stageAt, type Timeline } from "../timeline.ts";
import type { Eeg } from "./channel.ts";
import { cleanEpochs, mainEeg } from "./choice.ts";
import { BANDS_HZ, type EpochSpectrum, SPECTROGRAM_HZ } from "./epochs.ts";

const MOST_COLUMNS = 500;
const FLOOR_DECIBELS = -60;

function meanPowers(epochs: EpochSpectrum[]): BandPowers {
  return recordOf(BANDS, (_, band) => {
    const power = mean(epochs.map(({ bands }) => bands[band]));
    return Number.isFinite(power) ? Number(power.toPrecision(5)) : null;
  });
}

function spectrogramOf({ label, epochs }: Eeg, analysed: Span): Spectrogram {
  const stepSeconds = EPOCH_SECONDS * Math.ceil(analysed.duration / EPOCH_SECONDS / MOST_COLUMNS);
  const onset = Math.min(epochs[0].onset, EPOCH_SECONDS * Math.ceil(analysed.onset / EPOCH_SECONDS));
  const groups = Map.groupBy(epochs, (epoch) => Math.floor((epoch.onset - onset) / stepSeconds));
  const columns = Array.from({ length: Math.ceil((endOfSpan(analysed) - onset) / stepSeconds) }, (_, column) => {
    const group = groups.get(column);
    if (!group) return null;
    const decibels = (bin: number): number => 10 * Math.log10(mean(group.map(({ bins }) => bins[bin])));
    return Array.from(group[0].bins, (_, bin) => round(Math.max(FLOOR_DECIBELS, decibels(bin)), 0));
  });
  const { from, step } = SPECTROGRAM_HZ;
  return { channel: label, onset, stepSeconds, lowestHz: from + step / 2, stepHz: step, columns };
}

/** Null when there is no channel. */
export function measureSpectra(channels: Eeg[], timeline: Timeline): Spectra | null {
  const drawn = mainEeg(channels);
  if (!drawn) return null;
  return {
    bandsHz: BANDS_HZ,
    channels: channels.map((channel) => {
      const clean = cleanEpochs(channel);
      const byStage = Map.groupBy(clean, ({ onset }) => stageAt(timeline, onset + EPOCH_SECONDS / 2));
      const present = STAGES.filter((stage) => byStage.has(stage));
      return {
        index: channel.index,
        label: channel.label,
        epochs: clean.length,
        artefactEpochs: channel.epochs.length - clean.length,
        night: meanPowers(clean),
        stages: recordOf(present, (stage) => meanPowers(byStage.get(stage) ?? [])),
      };
    }),
    spectrogram: spectrogramOf(drawn, timeline.analysed),
  };
}
