import { SITE, words } from "./rules.ts";

/** An EEG label taken apart: "EEG C3-A2" has the site "c3" and the reference "a2". A bare electrode's is "". */
export interface Derivation {
  site: string;
  reference: string;
}

const DERIVATION = new RegExp(`^((psg|pol|ch|eeg) )*(?<site>${SITE})(?!\\d)(?<reference>.*)$`);
/** The amplifier's own reference, by any of its names. */
const COMMON = /^(ref|gnd|avg?|car|c?le|x|eeg)$/;

/** Null for a label that names no electrode, such as "EEG2". */
export function derivationOf(label: string): Derivation | null {
  const groups = DERIVATION.exec(words(label))?.groups;
  if (!groups) return null;
  const site = groups.site.replaceAll(" ", "").replace(/^0/, "o");
  return { site, reference: groups.reference.replaceAll(" ", "").replace(COMMON, "") };
}

/** A mastoid or an ear lobe. */
export const isMastoid = (site: string): boolean => /^[am][12]$/.test(site);

/** A mastoid alone, against the other one or against the vertex. "M1-C4" is EEG, written the other way round. */
export function isReferenceLabel(label: string): boolean {
  const derivation = derivationOf(label);
  if (!derivation) return /mastoid/i.test(label);
  return isMastoid(derivation.site) && /^([am][12]\d?|cz|fpz|)$/.test(derivation.reference);
}
