import { type Edf, type Physical, stretchesBetween } from "@sleepgate/edf-core";

export const WINDOW_SECONDS = 30;
/** The drawing's own units. It is stretched to fit. */
export const TRACE_BOX = { width: 1200, height: 100 } as const;

export interface Outline {
  /** SVG path data, empty when the window holds no samples. */
  path: string;
  low: number;
  high: number;
}

interface Piece {
  /** From the window's start. */
  offsetSeconds: number;
  samples: Physical;
}

/** One outline for each signal, read from the local file. A gap is left blank. */
export async function readOutlines(edf: Edf, fromSeconds: number): Promise<Outline[]> {
  const { segments } = await edf.timeline();
  const stretches = await Promise.all(
    stretchesBetween(segments, fromSeconds, fromSeconds + WINDOW_SECONDS).map(async ({ onset, duration }) => ({
      offsetSeconds: onset - fromSeconds,
      traces: await edf.read({ from: onset, to: onset + duration, bits: 32 }),
    })),
  );
  return edf.header.signals.map(({ index, rateHz }) =>
    outline(
      stretches.map(({ offsetSeconds, traces }) => ({ offsetSeconds, samples: traces[index].samples })),
      rateHz,
    ),
  );
}

function extremes(samples: Iterable<number>): [low: number, high: number] {
  let low = Infinity;
  let high = -Infinity;
  for (const value of samples) {
    low = Math.min(low, value);
    high = Math.max(high, value);
  }
  return [low, high];
}

/** Keeps each column's lowest and highest sample, so that no spike is lost to thinning. */
function outline(pieces: Piece[], rateHz: number): Outline {
  const { width, height } = TRACE_BOX;
  const filled = pieces.filter(({ samples }) => samples.length > 0);
  const [low, high] = extremes(filled.flatMap(({ samples }) => extremes(samples)));
  const yOf = (value: number): number => Math.round(height * (high > low ? (high - value) / (high - low) : 0.5));
  const stride = Math.max(1, Math.floor((rateHz * WINDOW_SECONDS) / width));
  let path = "";
  for (const { offsetSeconds, samples } of filled) {
    for (let i = 0; i < samples.length; i += stride) {
      const x = ((offsetSeconds + i / rateHz) / WINDOW_SECONDS) * width;
      const [least, most] = extremes(samples.subarray(i, i + stride));
      path += `${i === 0 ? "M" : "L"}${x.toFixed(1)} ${yOf(least)}V${yOf(most)}`;
    }
  }
  return { path, low, high };
}
