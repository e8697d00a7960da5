import { type Biquad, butterworth, notch } from "@sleepgate/edf-core";
import type { ChannelKind, ChannelRole } from "@sleepgate/schemas";

/** The frequencies that pass. An end that is null is left open. */
export interface Band {
  lowHz: number | null;
  highHz: number | null;
}

export interface DisplayFilters {
  /** The AASM's band for each kind of channel. */
  bands: boolean;
  /** A notch, on the channels that have mains hum. */
  mains: boolean;
}

/** The AASM manual's routine filter settings. Nasal pressure and PAP flow keep DC, or their flattening would be lost. */
const AASM_BANDS: Partial<Record<ChannelRole, Band>> = {
  eeg: { lowHz: 0.3, highHz: 35 },
  eog: { lowHz: 0.3, highHz: 35 },
  emg: { lowHz: 10, highHz: 100 },
  snore: { lowHz: 10, highHz: 100 },
  ecg: { lowHz: 0.3, highHz: 70 },
  thermal: { lowHz: 0.1, highHz: 15 },
  effort: { lowHz: 0.1, highHz: 15 },
  "nasal-pressure": { lowHz: null, highHz: 100 },
  "pap-flow": { lowHz: null, highHz: null },
  // A flow sensor of unknown type may be a pressure sensor.
  airflow: { lowHz: null, highHz: 15 },
};

/** No filter is set above this share of the rate. An EMG that is stored that slowly is an envelope already. */
const HIGHEST_SHARE = { low: 0.2, high: 0.45 };

/** Gentle at the low end, like an amplifier's time constant, so that slow waves keep their shape. */
const ORDERS = { highpass: 1, lowpass: 2 };

/** In periods of the lowest frequency that passes. After this long, under 1% is left of a filter's start. */
const SETTLING_PERIODS = 1.25;
const LEAST_SETTLING_SECONDS = 1;

export function aasmBand({ kind, role, rateHz }: { kind: ChannelKind; role: ChannelRole; rateHz: number }): Band {
  const { lowHz = null, highHz = null } = AASM_BANDS[role] ?? AASM_BANDS[kind] ?? {};
  return {
    lowHz: lowHz !== null && lowHz <= HIGHEST_SHARE.low * rateHz ? lowHz : null,
    highHz: highHz !== null && highHz <= HIGHEST_SHARE.high * rateHz ? highHz : null,
  };
}

/** How much must be read on each side of a page, for the page to look as it would within the whole night. */
export function settlingSeconds({ lowHz }: Band): number {
  return Math.max(LEAST_SETTLING_SECONDS, lowHz ? SETTLING_PERIODS / lowHz : 0);
}

/** The sections to run forwards and backwards. */
export function sectionsOf(
  { band, mainsHz, rateHz }: { band: Band; mainsHz: number | null; rateHz: number },
  filters: DisplayFilters,
): Biquad[] {
  const hasNotch = filters.mains && mainsHz !== null && mainsHz < rateHz / 2;
  return [
    ...(filters.bands && band.lowHz ? twoPassButterworth("highpass", band.lowHz, rateHz) : []),
    ...(filters.bands && band.highHz ? twoPassButterworth("lowpass", band.highHz, rateHz) : []),
    ...(hasNotch ? notch({ frequencyHz: mainsHz, rateHz }) : []),
  ];
}

/** Two passes would lose 6 dB at the cutoff. The cutoff is moved outwards, so that together they lose the usual 3. */
function twoPassButterworth(kind: "highpass" | "lowpass", edgeHz: number, rateHz: number): Biquad[] {
  const order = ORDERS[kind];
  const shift = (Math.SQRT2 - 1) ** ((kind === "highpass" ? 1 : -1) / (2 * order));
  const cutoffHz = (rateHz / Math.PI) * Math.atan(shift * Math.tan((Math.PI * edgeHz) / rateHz));
  return butterworth({ kind, order, cutoffHz, rateHz });
}
