import { derivationOf } from "../../channels/electrodes.ts";
import { best } from "../statistics.ts";
import type { Eeg } from "./channel.ts";
import type { EpochSpectrum } from "./epochs.ts";

export const cleanEpochs = ({ epochs }: Eeg): EpochSpectrum[] => epochs.filter(({ isArtefact }) => !isArtefact);

/** Some recorders store C3-M2 beside the bare C3, from which it would be derived a second time. */
function isRecordedToo({ label, isDerived }: Eeg, all: Eeg[]): boolean {
  const { site, reference } = derivationOf(label) ?? {};
  const recorded = all.filter((other) => !other.isDerived).map((other) => derivationOf(other.label));
  return isDerived && recorded.some((other) => other?.site === site && other?.reference === reference);
}

/** The channels that have a whole epoch, each derivation once. */
export function measurableEegs(all: Eeg[]): Eeg[] {
  return all.filter((eeg) => eeg.epochs.length > 0 && !isRecordedToo(eeg, all));
}

/** A central lead shows spindles and slow waves alike, so it stands for the rest unless another is much cleaner. */
export function mainEeg(eegs: Eeg[]): Eeg | undefined {
  const isCentral = ({ label }: Eeg): boolean => /^c[34z]$/.test(derivationOf(label)?.site ?? "");
  return best(eegs, (eeg) => cleanEpochs(eeg).length * (isCentral(eeg) ? 1.2 : 1));
}
