import type { Physical } from "@sleepgate/edf-core";
import type { Span } from "@sleepgate/schemas";

/** A trace for drawing: the lowest and the highest value in each column of pixels. In a gap, low is above high. */
export interface Envelope {
  lows: Float64Array;
  highs: Float64Array;
}

/** Samples with no gap between them. */
export interface Piece {
  /** The time of the first. */
  onset: number;
  rateHz: number;
  samples: Physical;
}

/**
 * Every sample counts in its column, so no spike is lost however long the page. So does the line between two samples,
 * where it crosses from one column to the next: the columns then touch, and a slow signal has no holes.
 */
export function envelopeOf(pieces: Piece[], view: Span, columns: number, unitFactor = 1): Envelope {
  const lows = new Float64Array(columns).fill(Number.POSITIVE_INFINITY);
  const highs = new Float64Array(columns).fill(Number.NEGATIVE_INFINITY);
  function include(column: number, stored: number): void {
    if (column < 0 || column >= columns) return;
    const value = stored * unitFactor;
    if (value < lows[column]) lows[column] = value;
    if (value > highs[column]) highs[column] = value;
  }

  const columnsPerSecond = columns / view.duration;
  for (const { onset, rateHz, samples } of pieces) {
    const firstX = (onset - view.onset) * columnsPerSecond;
    const stepX = columnsPerSecond / rateHz;
    const first = Math.max(0, Math.floor(-firstX / stepX));
    const last = Math.min(samples.length - 1, Math.ceil((columns - firstX) / stepX));
    for (let i = first; i <= last; i++) {
      const x = firstX + i * stepX;
      include(Math.floor(x), samples[i]);
      if (i === last) break;
      const lastEdge = Math.min(columns, x + stepX);
      for (let edge = Math.max(0, Math.floor(x) + 1); edge <= lastEdge; edge++) {
        const value = samples[i] + ((samples[i + 1] - samples[i]) * (edge - x)) / stepX;
        include(edge - 1, value);
        include(edge, value);
      }
    }
  }
  return { lows, highs };
}
