import type { Heart, Span, Variability } from "@sleepgate/schemas";
import { mean, round, roundOrNull, standardDeviation } from "../statistics.ts";
import { endOfSpan } from "../timeline.ts";
import { type Interval, secondsIn } from "./intervals.ts";
import { bandPowers, variabilityOf, WINDOW_SECONDS } from "./variability.ts";

/** How much of a window NN intervals must fill, for its statistics and for its spectrum. */
const LEAST_FILL = { statistics: 0.5, spectrum: 0.8 };

/** Five minutes that hold enough NN intervals. */
interface Window {
  onset: number;
  intervals: Interval[];
  /** Empty when there are too few for a spectrum. */
  powers: number[];
}

function windowsOf(normal: Interval[], analysed: Span): Window[] {
  const groups = Map.groupBy(normal, ({ endSeconds }) => Math.floor((endSeconds - analysed.onset) / WINDOW_SECONDS));
  return [...groups].flatMap(([index, intervals]) => {
    const fill = secondsIn(intervals) / WINDOW_SECONDS;
    const onset = analysed.onset + index * WINDOW_SECONDS;
    const powers = fill >= LEAST_FILL.spectrum ? bandPowers(intervals, onset) : [];
    return fill >= LEAST_FILL.statistics ? [{ onset, intervals, powers }] : [];
  });
}

function meanPowers(windows: Window[]): number[] {
  const spectra = windows.map(({ powers }) => powers).filter(({ length }) => length > 0);
  return (spectra[0] ?? []).map((_, band) => mean(spectra.map((powers) => powers[band])));
}

/** The variability of a part of the night. Its powers come from the windows that it fills. */
export function partVariability(normal: Interval[], analysed: Span): Variability {
  return variabilityOf(normal, meanPowers(windowsOf(normal, analysed)));
}

/** With no intervals, every figure is null. */
export function nightVariability(
  normal: Interval[],
  analysed: Span,
): Variability & Pick<Heart, "sdannMs" | "sdnnIndexMs" | "windows"> {
  const windows = windowsOf(normal, analysed);
  const lengths = windows.map(({ intervals }) => intervals.map(({ ms }) => ms));
  return {
    ...variabilityOf(normal, meanPowers(windows)),
    sdannMs: lengths.length > 1 ? round(standardDeviation(lengths.map(mean))) : null,
    sdnnIndexMs: roundOrNull(mean(lengths.map(standardDeviation))),
    windows: windows.map(({ onset, intervals, powers }) => ({
      onset,
      duration: Math.min(WINDOW_SECONDS, endOfSpan(analysed) - onset),
      ...variabilityOf(intervals, powers),
    })),
  };
}
