import type { Measures, Warning } from "@sleepgate/schemas";
import type { ChannelFeatures } from "./features.ts";

/** The sections whose absence is told. The other two are there only with a lab's scoring. */
type Section = Exclude<keyof Measures, "agreement" | "scoredEvents">;

const NO_STAGES = "they need stages, from a scoring or from trained weights";

function reasonsFor({ sleep }: Measures, features: ChannelFeatures[]): Record<Section, string> {
  const hasEeg = features.some((feature) => feature.kind === "eeg" && feature.detail);
  const hasChin = features.some(({ kind }) => kind === "chin");
  const lackInEeg = (otherwise: string): string => {
    if (!hasEeg) return "they need a usable EEG channel of 50 Hz or more";
    return sleep ? otherwise : NO_STAGES;
  };
  const lackInNrem = lackInEeg("no EEG channel has 2 minutes of N2 or N3 without artefacts");
  const lackInRem = hasChin ? "2 minutes of REM with a chin signal of 100 Hz or more" : "a usable chin EMG channel";
  return {
    sleep: "There are no sleep statistics: they need a scoring with stages in the analysed time, or trained weights.",
    breathing: "Breathing was not scored: no airflow channel shows breathing for long enough.",
    oximetry: "There are no oxygen figures: no SpO2 channel holds plausible values for long enough.",
    heart: "There are no heart figures: no ECG channel has clear beats, and no channel a pulse rate, for long enough.",
    spectra: "There are no EEG spectra: no usable EEG channel holds a whole 30 s epoch.",
    arousals: `Arousals were not scored: ${lackInEeg("under 2 minutes of sleep have an EEG signal and, in REM, a chin signal")}.`,
    legMovements: "Leg movements were not scored: no usable EMG channel that is labelled as a leg's lasts long enough.",
    spindles: `Spindles were not sought: ${lackInNrem}.`,
    slowWaves: `Slow waves were not sought: ${lackInNrem}.`,
    sleepCycles: `There are no sleep cycles: ${sleep ? "the time in bed holds under 15 minutes of NREM sleep" : NO_STAGES}.`,
    remAtonia: `There is no REM atonia index: it needs ${lackInRem}.`,
  };
}

/** Why each section that is null is so. */
export function missingCaveats(measures: Measures, features: ChannelFeatures[]): Warning[] {
  return Object.entries(reasonsFor(measures, features))
    .filter(([section]) => !measures[section as Section])
    .map(([section, message]) => ({ code: `no-${section}`, message }));
}
