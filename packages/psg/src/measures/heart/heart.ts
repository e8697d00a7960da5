import type { Heart, Heartbeats, Series, Span } from "@sleepgate/schemas";
import { type ChannelData, perSecond } from "../channel.ts";
import { mean, round, roundOrNull, standardDeviation, sum } from "../statistics.ts";
import { endOfSpan, seriesOf } from "../timeline.ts";
import type { Beats, Interval } from "./intervals.ts";
import { bandPowers, variabilityOf, WINDOW_SECONDS } from "./variability.ts";

export interface Pulse {
  kind: "pulse";
  label: string;
  /** Beats a minute for each second. NaN in gaps and dropouts. */
  values: Float32Array;
  validSeconds: number;
}

export const NO_BEATS: Heartbeats = { times: new Float64Array(), normal: new Uint8Array() };

const PLAUSIBLE_RATE = { least: 25, most: 250 };
const SHORTEST_SECONDS = 10;
/** How much of a window NN intervals must fill, for its statistics and for its spectrum. */
const LEAST_FILL = { statistics: 0.5, spectrum: 0.8 };

export const secondsIn = (intervals: Interval[]): number => sum(intervals.map(({ ms }) => ms)) / 1000;

export function readPulse(channel: ChannelData): Pulse | null {
  const raw = perSecond(channel);
  const values = raw.map((rate) => (rate >= PLAUSIBLE_RATE.least && rate <= PLAUSIBLE_RATE.most ? rate : Number.NaN));
  const steps = values.map((rate, second) => Math.abs(rate - values[second - 1])).filter(Number.isFinite);
  // "Pulse" is also a name for the oximeter's waveform, which jumps about from one second to the next.
  if (steps.length < SHORTEST_SECONDS || mean(steps) > 10) return null;
  return { kind: "pulse", label: channel.signal.label, values, validSeconds: steps.length };
}

function rateSeries(rates: Float32Array, analysed: Span): Pick<Heart, "minRate" | "maxRate" | "series"> {
  const series: Series = seriesOf(rates, analysed, SHORTEST_SECONDS, mean);
  const present = series.values.filter((rate) => rate !== null);
  return { minRate: Math.min(...present), maxRate: Math.max(...present), series };
}

export function measurePulse({ label, values }: Pulse, analysed: Span): Heart {
  return {
    channel: label,
    source: "pulse",
    beatCount: null,
    nnCount: null,
    excludedIntervals: null,
    ...variabilityOf([], []),
    meanRate: round(mean(values.filter(Number.isFinite))),
    sdnnMs: null,
    sdannMs: null,
    sdnnIndexMs: null,
    windows: [],
    ...rateSeries(values, analysed),
  };
}

/** Null when there are too few normal beats. */
export function measureHeart({ label, beatCount, intervalCount, normal }: Beats, analysed: Span): Heart | null {
  if (secondsIn(normal) < SHORTEST_SECONDS) return null;
  const groups = Map.groupBy(normal, ({ endSeconds }) => Math.floor((endSeconds - analysed.onset) / WINDOW_SECONDS));
  const measured = [...groups].flatMap(([index, intervals]) => {
    const fill = secondsIn(intervals) / WINDOW_SECONDS;
    const onset = analysed.onset + index * WINDOW_SECONDS;
    const powers = fill >= LEAST_FILL.spectrum ? bandPowers(intervals, onset) : [];
    return fill >= LEAST_FILL.statistics ? [{ onset, intervals, powers }] : [];
  });
  const spectra = measured.map(({ powers }) => powers).filter(({ length }) => length > 0);
  const nightPowers = (spectra[0] ?? []).map((_, band) => mean(spectra.map((powers) => powers[band])));
  const lengths = measured.map(({ intervals }) => intervals.map(({ ms }) => ms));
  const rates = new Float32Array(Math.ceil(endOfSpan(analysed))).fill(Number.NaN);
  for (const { endSeconds, ms } of normal)
    rates.fill(60_000 / ms, Math.ceil(endSeconds - ms / 1000), Math.ceil(endSeconds));
  return {
    channel: label,
    source: "ecg",
    beatCount,
    nnCount: normal.length,
    excludedIntervals: intervalCount - normal.length,
    ...variabilityOf(normal, nightPowers),
    sdannMs: lengths.length > 1 ? round(standardDeviation(lengths.map(mean))) : null,
    sdnnIndexMs: roundOrNull(mean(lengths.map(standardDeviation))),
    windows: measured.map(({ onset, intervals, powers }) => ({
      onset,
      duration: Math.min(WINDOW_SECONDS, endOfSpan(analysed) - onset),
      ...variabilityOf(intervals, powers),
    })),
    ...rateSeries(rates, analysed),
  };
}
