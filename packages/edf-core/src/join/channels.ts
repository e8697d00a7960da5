// The joined recording's signals, each pieced together from the files that have it.
import { InputError } from "../errors.ts";
import type { SampleBytes } from "../format.ts";
import { type Digital, digitalRange } from "../samples.ts";
import { type Calibration, type Scale, scaleOf } from "../signal.ts";
import type { Span } from "../timeline.ts";
import type { DraftSignal } from "../write/draft.ts";
import { fitNumber } from "../write/numbers.ts";
import { endOf, type PlacedPart, spansOf } from "./place.ts";

interface Source {
  part: PlacedPart;
  signal: DraftSignal;
}

/** One signal, in each of the files that follow one another with it. */
export type Channel = [Source, ...Source[]];

/** A run of one file's samples, and where it goes among the joined signal's. */
interface Piece {
  signal: DraftSignal;
  from: number;
  to: number;
  count: number;
}

/** A signal goes on from the one of its label that has ended. Where that still runs, the two lie side by side. */
export function channelsOf(parts: PlacedPart[]): Channel[] {
  const channels: Channel[] = [];
  for (const part of parts) {
    const hasEnded = ({ part: earlier }: Source): boolean =>
      earlier.onsetSeconds < part.onsetSeconds &&
      endOf(earlier) - part.onsetSeconds < Math.max(1, earlier.header.recordDuration);
    for (const signal of part.draft.signals) {
      const channel = channels.find((sources) => sources[0].signal.label === signal.label && sources.every(hasEnded));
      if (channel) channel.push(checkedAlike(channel[0], { part, signal }));
      else channels.push([{ part, signal }]);
    }
  }
  return channels;
}

function checkedAlike(first: Source, next: Source): Source {
  const describe = ({ part, signal }: Source): string => `${signal.rateHz} Hz in "${signal.unit}" in ${part.name}`;
  if (first.signal.rateHz === next.signal.rateHz && first.signal.unit === next.signal.unit) return next;
  throw new InputError(
    "cannot-join",
    `"${first.signal.label}" has ${describe(first)}, and ${describe(next)}. Make them alike with: sleepgate edf convert --resample, or edf set --unit`,
  );
}

/** Some exporters fit each file's range to its own samples. */
export function hasOneRange([first, ...others]: Channel): boolean {
  const rangeOf = ({ signal: { calibration } }: Source): string => JSON.stringify(scaleOf(calibration));
  return others.every((source) => rangeOf(source) === rangeOf(first));
}

/** A range that holds each file's, in steps so fine that no value moves by anything that matters. */
function widestRange(channel: Channel): Calibration {
  const ends = channel.flatMap(({ signal: { calibration } }) => [calibration.physicalMin, calibration.physicalMax]);
  return {
    ...digitalRange(3),
    physicalMin: fitNumber(Math.min(...ends), "down"),
    physicalMax: fitNumber(Math.max(...ends), "up"),
  };
}

function piecesOf({ part, signal }: Source, segments: Span[]): Piece[] {
  let from = 0;
  return spansOf(part).map(({ onset, duration }) => {
    const storedSeconds = segments.reduce(
      (sum, segment) => sum + Math.max(0, Math.min(segment.duration, onset - segment.onset)),
      0,
    );
    const count = Math.round(duration * signal.rateHz);
    from += count;
    return { signal, from: from - count, to: Math.round(storedSeconds * signal.rateHz), count };
  });
}

function storedAs(value: number, { gain, offset }: Scale, sampleBytes: SampleBytes): number {
  const { digitalMin, digitalMax } = digitalRange(sampleBytes);
  return Math.max(digitalMin, Math.min(digitalMax, Math.round((value - offset) / gain)));
}

function rescale(samples: Digital, from: Scale, to: Scale): Int32Array {
  return new Int32Array(samples).map((sample) => storedAs(sample * from.gain + from.offset, to, 3));
}

/** Where no file has the signal it reads 0, which the measures take for a sensor that is off. */
export function joinChannel(channel: Channel, segments: Span[], sampleBytes: SampleBytes): DraftSignal {
  const [{ signal: first }] = channel;
  const isRescaled = !hasOneRange(channel);
  const calibration = isRescaled ? widestRange(channel) : first.calibration;
  const scale = scaleOf(calibration);
  const pieces = channel.flatMap((source) => piecesOf(source, segments));

  async function digital(start: number, end: number): Promise<Digital> {
    const reads = pieces
      .filter(({ to, count }) => to < end && to + count > start)
      .map(async ({ signal, from, to, count }) => {
        const at = Math.max(start, to);
        const stored = await signal.digital(from + at - to, from + Math.min(end - to, count));
        return { at, samples: isRescaled ? rescale(stored, scaleOf(signal.calibration), scale) : stored };
      });
    const runs = await Promise.all(reads);
    if (runs.length === 1 && runs[0].samples.length === end - start) return runs[0].samples;
    const joined = sampleBytes === 2 ? new Int16Array(end - start) : new Int32Array(end - start);
    joined.fill(storedAs(0, scale, sampleBytes));
    for (const { at, samples } of runs) joined.set(samples, at - start);
    return joined;
  }

  const storedSeconds = segments.reduce((sum, { duration }) => sum + duration, 0);
  return { ...first, calibration, sampleCount: Math.round(storedSeconds * first.rateHz), digital };
}
