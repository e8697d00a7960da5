import type { Desaturation } from "@sleepgate/schemas";
import { round } from "../statistics.ts";

/** SpO2 for each second, and its falls. */
export interface Oxygen {
  values: Float32Array;
  desaturations: Desaturation[];
}

const LEAST_DROP = 3;
const BASELINE_SECONDS = 120;
/** A rise of this many points ends a desaturation. One point is an oximeter's flicker. */
const RECOVERY = 2;
const LONGEST_PLATEAU_SECONDS = 60;
const SHORTEST_SECONDS = 5;
/** Values are held in tenths, as 32-bit floats. */
const SLACK = 0.01;

/** Falls of 3 points or more from the highest value of the two minutes before, or since the last fall. */
export function findDesaturations(values: Float32Array): Desaturation[] {
  const found: Desaturation[] = [];
  let peak = 0;
  for (let second = 0; second < values.length; second++) {
    if (!(values[second] < values[peak])) peak = second;
    if (second - peak > BASELINE_SECONDS) {
      peak++;
      for (let at = peak; at <= second; at++) if (values[at] >= values[peak]) peak = at;
    }
    if (!(values[peak] - values[second] > LEAST_DROP - SLACK)) continue;
    let nadir = second;
    while (values[second] - values[nadir] < RECOVERY - SLACK && second - nadir <= LONGEST_PLATEAU_SECONDS) {
      if (values[second] < values[nadir]) nadir = second;
      second++;
    }
    // The fall begins where the signal last stood within a flicker of its peak.
    const onset = peak + values.subarray(peak, nadir).findLastIndex((value) => values[peak] - value < 1 - SLACK);
    if (second - onset >= SHORTEST_SECONDS) {
      const drop = round(values[peak] - values[nadir], 1);
      found.push({ onset, duration: nadir - onset, drop, nadir: round(values[nadir], 1) });
    }
    peak = second;
  }
  return found;
}
