import type { Envelope } from "./envelope.ts";
import { type Scale, stepScale } from "./scale.ts";

/** Where a page of one channel lies in its lane. */
export interface Placement {
  /** The value at the lane's middle. */
  centre: number;
  /** The values from the middle to either edge, which is what the scale bar stands for. */
  bar: number;
  /** A reading, such as SpO2, is read as a level, and a waveform by its shape. */
  isReading: boolean;
}

/** An oximeter that is off reads 0 or a code such as 255. Neither may squeeze the true readings. */
const TRUE_READINGS = { leastShare: 0.3, mostShare: 2.4 };

/** A waveform whose middle lies within this many bars of zero is drawn around zero, so that pages do not jump. */
const NEAR_ZERO_BARS = 0.4;

const COLUMNS_FOR_THE_MIDDLE = 100;

export function placeTrace({ bar, top }: Scale, { lows, highs }: Envelope): Placement {
  if (top !== null) return placeReading(bar, top, [...lows, ...highs]);
  const middles: number[] = [];
  for (let column = 0; column < lows.length; column += Math.ceil(lows.length / COLUMNS_FOR_THE_MIDDLE)) {
    if (lows[column] <= highs[column]) middles.push((lows[column] + highs[column]) / 2);
  }
  const middle = middles.sort((a, b) => a - b)[Math.floor(middles.length / 2)] ?? 0;
  return { centre: Math.abs(middle) < NEAR_ZERO_BARS * bar ? 0 : middle, bar, isReading: false };
}

/** The lane widens for a page that would leave it, so that a deep desaturation is seen whole. */
function placeReading(usualBar: number, usualTop: number, values: number[]): Placement {
  const { leastShare, mostShare } = TRUE_READINGS;
  const readings = values.filter((value) => value >= leastShare * usualTop && value <= mostShare * usualTop);
  const step = usualBar / 2;
  // Calibration leaves a reading of 100 a little above it.
  const excess = readings.reduce((most, value) => Math.max(most, value - usualTop - step / 10), 0);
  const top = usualTop + step * Math.ceil(excess / step);
  const depth = readings.reduce((most, value) => Math.max(most, top - value), 0);
  const bar = depth > 2 * usualBar ? stepScale(depth / 2, 0) : usualBar;
  return { centre: top - bar, bar, isReading: true };
}
