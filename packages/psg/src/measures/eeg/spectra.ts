import {
  BANDS,
  type BandPowers,
  EPOCH_SECONDS,
  type Span,
  type Spectra,
  type Spectrogram,
  STAGES,
} from "@sleepgate/schemas";
import { derivationOf } from "../../channels/electrodes.ts";
import { best, mean, recordOf, round } from "../statistics.ts";
import { endOfSpan, stageAt, type Timeline } from "../timeline.ts";
import { BANDS_HZ, type EegSpectra, type EpochSpectrum, implausibleMicrovolts, SPECTROGRAM_HZ } from "./epochs.ts";

const MOST_COLUMNS = 500;
const FLOOR_DECIBELS = -60;

const cleanEpochs = ({ epochs }: EegSpectra): EpochSpectrum[] => epochs.filter(({ isArtefact }) => !isArtefact);

function meanPowers(epochs: EpochSpectrum[]): BandPowers {
  return recordOf(BANDS, (_, band) => {
    const power = mean(epochs.map(({ bands }) => bands[band]));
    return Number.isFinite(power) ? Number(power.toPrecision(5)) : null;
  });
}

function spectrogramOf({ label, epochs }: EegSpectra, analysed: Span): Spectrogram {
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

/** Some recorders store C3-M2 beside the bare C3, from which it would be derived a second time. */
function isRecordedToo({ label, isDerived }: EegSpectra, all: EegSpectra[]): boolean {
  const { site, reference } = derivationOf(label) ?? {};
  const recorded = all.filter((other) => !other.isDerived).map((other) => derivationOf(other.label));
  return isDerived && recorded.some((other) => other?.site === site && other?.reference === reference);
}

/** Null when no channel has a whole epoch at a plausible scale. */
export function measureSpectra(all: EegSpectra[], timeline: Timeline): Spectra | null {
  const channels = all.filter(
    (eeg) => eeg.epochs.length > 0 && implausibleMicrovolts(eeg) === null && !isRecordedToo(eeg, all),
  );
  // A central lead shows spindles and slow waves alike, so it is drawn unless another is much cleaner.
  const drawn = best(channels, (eeg) => cleanEpochs(eeg).length * (/\bC[34z]/i.test(eeg.label) ? 1.2 : 1));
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
