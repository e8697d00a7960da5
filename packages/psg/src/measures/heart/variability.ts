import type { Variability } from "@sleepgate/schemas";
import { mean, round, roundOrNull, standardDeviation, sum } from "../statistics.ts";
import type { Interval } from "./intervals.ts";

export const WINDOW_SECONDS = 300;
/** The 1996 Task Force's bands: VLF, LF and HF lie between these. */
const BAND_EDGES_HZ = [1 / WINDOW_SECONDS, 0.04, 0.15, 0.4];
const STEP_HZ = 1 / 600;

/** VLF, LF and HF in ms², from a Hann periodogram at the beats' own times. Interpolating would lose part of HF. */
export function bandPowers(intervals: Interval[], onset: number): number[] {
  const bins = Math.round(BAND_EDGES_HZ[3] / STEP_HZ);
  const real = new Float64Array(bins);
  const imaginary = new Float64Array(bins);
  const tapers = intervals.map(({ endSeconds }) => Math.sin((Math.PI * (endSeconds - onset)) / WINDOW_SECONDS) ** 2);
  const weights = intervals.map(({ ms }, i) => (tapers[i] * ms) / 1000);
  const centre = sum(intervals.map(({ ms }, i) => weights[i] * ms)) / sum(weights);
  intervals.forEach(({ endSeconds, ms }, i) => {
    const turn = 2 * Math.PI * STEP_HZ * (endSeconds - onset);
    const cos = Math.cos(turn);
    const sin = Math.sin(turn);
    let re = weights[i] * (ms - centre) * Math.cos(turn / 2);
    let im = weights[i] * (ms - centre) * Math.sin(turn / 2);
    for (let bin = 0; bin < bins; bin++) {
      real[bin] += re;
      imaginary[bin] += im;
      const next = re * cos - im * sin;
      im = re * sin + im * cos;
      re = next;
    }
  });
  const scale = (2 * STEP_HZ) / sum(weights.map((weight, i) => weight * tapers[i]));
  const power = real.map((re, bin) => scale * (re ** 2 + imaginary[bin] ** 2));
  const edges = BAND_EDGES_HZ.map((hertz) => Math.round(hertz / STEP_HZ));
  return edges.slice(1).map((end, band) => sum(power.subarray(edges[band], end)));
}

/** `powers` are VLF, LF and HF, or empty when there was too little to find them. */
export function variabilityOf(intervals: Interval[], powers: number[]): Variability {
  const lengths = intervals.map(({ ms }) => ms);
  const changes = Float64Array.from(intervals.map(({ changeMs }) => changeMs).filter((change) => change !== null));
  const pnn = (ms: number): number | null =>
    roundOrNull(100 * mean(changes.map((change) => (Math.abs(change) > ms ? 1 : 0))));
  const [vlf, lf, hf] = powers;
  return {
    meanRate: round(60_000 / mean(lengths)),
    avnnMs: roundOrNull(mean(lengths)),
    sdnnMs: lengths.length > 1 ? round(standardDeviation(lengths)) : null,
    rmssdMs: roundOrNull(Math.sqrt(mean(changes.map((change) => change ** 2)))),
    pnn10: pnn(10),
    pnn20: pnn(20),
    pnn30: pnn(30),
    pnn40: pnn(40),
    pnn50: pnn(50),
    vlfMs2: roundOrNull(vlf),
    lfMs2: roundOrNull(lf),
    hfMs2: roundOrNull(hf),
    lfHfRatio: roundOrNull(lf / hf, 3),
  };
}
