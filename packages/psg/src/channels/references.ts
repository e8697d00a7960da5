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

/** An input with a name such as "X1", which says neither where it is nor what it is measured against. */
const isUnnamed = (label: string): boolean => !derivationOf(label) && !/[-:/]/.test(label);

function pairOf(label: string, references: Signal[]): ElectrodePair | null {
  const site = bareSite(label);
  if (!site) {
    // Only the user can have called such an input a reference, and for the sake of the others.
    const [reference] = references;
    const isMeant = references.length === 1 && isUnnamed(label) && isUnnamed(reference.label);
    return isMeant ? { reference, derivation: `${label}-${reference.label}` } : null;
  }
  const opposite = references.find((mastoid) => bareSite(mastoid.label)?.endsWith(oppositeSide(site)));
  const reference = opposite ?? references.at(0);
  if (!reference || isMastoid(site)) return null;
  const referenceSite = bareSite(reference.label);
  return { reference, derivation: `${nameOf(site)}-${referenceSite ? nameOf(referenceSite) : reference.label}` };
}

/**
 * Pairs each unreferenced EEG electrode, by its index, with the mastoid on the other side of the head, or else with
 * any reference that there is. This is for the measures alone: the model was trained on the bare electrodes.
 */
export function pairElectrodes(signals: Signal[], choices: ChannelChoice[]): Map<number, ElectrodePair> {
  const references = signals.filter(({ index, label, calibration, unit }) => {
    const isDifference = !!derivationOf(label)?.reference;
    return choices[index].role === "reference" && !isDifference && calibration && unitFactor(unit, "uV") !== null;
  });
  const pairs = new Map<number, ElectrodePair>();
  for (const { index, label, rateHz } of signals) {
    const usable = references.filter((reference) => reference.rateHz === rateHz);
    const pair = choices[index].role === "eeg" && pairOf(label, usable);
    if (pair) pairs.set(index, pair);
  }
  return pairs;
}
