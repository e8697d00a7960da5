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
  /** The one sample at `from` stands for them all. */
  isHeld?: boolean;
}

/** Files that start a moment apart leave such slivers at the ends of every stretch. */
export const SLIVER_SECONDS = 5;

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

/** A sliver holds the value beside it. A zero there would be a step, and make a flat signal look alive. */
function withSliversHeld(pieces: Piece[], sampleCount: number): Piece[] {
  const [first] = pieces;
  const before = { ...first, to: 0, count: first.to };
  const after = pieces.map((piece, at) => {
    const to = piece.to + piece.count;
    return { ...piece, from: piece.from + piece.count - 1, to, count: (pieces[at + 1]?.to ?? sampleCount) - to };
  });
  const slivers = [before, ...after].filter(({ count }) => count > 0 && count <= SLIVER_SECONDS * first.signal.rateHz);
  return [...slivers.map((sliver) => ({ ...sliver, isHeld: true })), ...pieces];
}

async function samplesOf({ signal, from, isHeld }: Piece, skipped: number, count: number): Promise<Digital> {
  if (!isHeld) return signal.digital(from + skipped, from + skipped + count);
  const [held] = await signal.digital(from, from + 1);
  return new Int32Array(count).fill(held);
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
  const sampleCount = Math.round(segments.reduce((sum, { duration }) => sum + duration, 0) * first.rateHz);
  const pieces = withSliversHeld(
    channel.flatMap((source) => piecesOf(source, segments)),
    sampleCount,
  );

  async function digital(start: number, end: number): Promise<Digital> {
    const reads = pieces
      .filter(({ to, count }) => to < end && to + count > start)
      .map(async (piece) => {
        const at = Math.max(start, piece.to);
        const stored = await samplesOf(piece, at - piece.to, Math.min(end, piece.to + piece.count) - at);
        return { at, samples: isRescaled ? rescale(stored, scaleOf(piece.signal.calibration), scale) : stored };
      });
    const runs = await Promise.all(reads);
    if (runs.length === 1 && runs[0].samples.length === end - start) return runs[0].samples;
    const joined = sampleBytes === 2 ? new Int16Array(end - start) : new Int32Array(end - start);
    joined.fill(storedAs(0, scale, sampleBytes));
    for (const { at, samples } of runs) joined.set(samples, at - start);
    return joined;
  }

  return { ...first, calibration, sampleCount, digital };
}
