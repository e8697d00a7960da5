import { type Signal, unitFactor } from "@sleepgate/edf-core";
import type { ChannelChoice } from "@sleepgate/schemas";
import { derivationOf, isMastoid } from "./electrodes.ts";

/** The mastoid that an electrode is measured against, and the name of their difference, such as "C3-M2". */
export interface ElectrodePair {
  reference: Signal;
  derivation: string;
}

/** The site of an electrode that is recorded against nothing but the amplifier's own reference. */
function bareSite(label: string): string | null {
  const derivation = derivationOf(label);
  return derivation?.reference === "" ? derivation.site : null;
}

const nameOf = (site: string): string => site.toUpperCase().replace("Z", "z").replace("FP", "Fp");

/** Odd numbers are on the left and even ones on the right. The AASM pairs the midline with the left mastoid. */
const oppositeSide = (site: string): string => (/[13579]$/.test(site) ? "2" : "1");

/**
 * Pairs each unreferenced EEG electrode, by its index, with the mastoid on the other side of the head, or else with
 * any reference that there is. This is for the spectra alone: the model was trained on the bare electrodes.
 */
export function pairElectrodes(signals: Signal[], choices: ChannelChoice[]): Map<number, ElectrodePair> {
  const references = signals.filter(({ index, label, calibration, unit }) => {
    const isDifference = !!derivationOf(label)?.reference;
    return choices[index].role === "reference" && !isDifference && calibration && unitFactor(unit, "uV") !== null;
  });
  const pairs = signals.flatMap(({ index, label, rateHz }): [number, ElectrodePair][] => {
    const site = bareSite(label);
    if (choices[index].role !== "eeg" || !site || isMastoid(site)) return [];
    const usable = references.filter((reference) => reference.rateHz === rateHz);
    const reference = usable.find((mastoid) => bareSite(mastoid.label)?.endsWith(oppositeSide(site))) ?? usable.at(0);
    if (!reference) return [];
    const referenceSite = bareSite(reference.label);
    const derivation = `${nameOf(site)}-${referenceSite ? nameOf(referenceSite) : reference.label}`;
    return [[index, { reference, derivation }]];
  });
  return new Map(pairs);
}
