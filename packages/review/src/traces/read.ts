import {
  type Edf,
  filterZeroPhase,
  type Physical,
  type Stretch,
  sampleAt,
  stretchesBetween,
} from "@sleepgate/edf-core";
import { endOf } from "@sleepgate/report";
import type { Span } from "@sleepgate/schemas";
import type { ViewChannel } from "./channels.ts";
import { type References, subtract } from "./derivation.ts";
import { type Envelope, envelopeOf, type Piece } from "./envelope.ts";
import { type DisplayFilters, sectionsOf, settlingSeconds } from "./filters.ts";
import { readTidily, release } from "./release.ts";

export interface TraceRequest {
  view: Span;
  /** The width of the page, in the screen's own pixels. */
  columns: number;
  channels: ViewChannel[];
  references: References;
  filters: DisplayFilters;
}

/**
 * One envelope for each channel, from the records on the page and a margin for the filters.
 * `segments` comes from the result, since finding an EDF+ file's gaps means passing over the whole of it.
 */
export async function readEnvelopes(edf: Edf, segments: Span[], request: TraceRequest): Promise<Envelope[]> {
  const { view, columns, channels, references, filters } = request;
  function stretchesOf({ band, rateHz }: ViewChannel): Stretch[] {
    // The line must also reach the first sample beyond each edge.
    const margin = settlingSeconds(band) + 1 / rateHz;
    return stretchesBetween(segments, view.onset - margin, endOf(view) + margin);
  }
  const stretches = channels.map(stretchesOf);
  if (stretches.flat().length === 0) return channels.map(() => envelopeOf([], view, columns));

  const records = recordsHolding(stretches.flat(), edf);
  const needed = channels.flatMap(({ index }) => [index, references[index]?.index ?? index]);
  const signals = [...new Set(needed)];
  const traces = await readTidily(edf, { records, signals });
  const samplesOf = ({ index }: ViewChannel): Physical => traces[signals.indexOf(index)].samples;
  const envelopes = channels.map((channel, i) => {
    const reference = references[channel.index];
    const own = samplesOf(channel);
    const samples = reference ? subtract(channel, own, reference, samplesOf(reference)) : own;
    const firstSample = records[0] * edf.header.signals[channel.index].samplesPerRecord;
    const pieces = stretches[i].map((stretch) => pieceOf(stretch, samples, firstSample, channel, filters));
    const envelope = envelopeOf(pieces, view, columns, channel.unitFactor);
    // Another channel may yet need this one's stored samples, as its reference.
    release(...pieces.map((piece) => piece.samples).filter(({ buffer }) => buffer !== own.buffer));
    return envelope;
  });
  release(...traces.map(({ samples }) => samples));
  return envelopes;
}

function recordsHolding(stretches: Stretch[], { header }: Edf): [start: number, end: number] {
  const startSeconds = Math.min(...stretches.map(({ storedOnset }) => storedOnset));
  const endSeconds = Math.max(...stretches.map(({ storedOnset, duration }) => storedOnset + duration));
  return [Math.floor(startSeconds / header.recordDuration), Math.ceil(endSeconds / header.recordDuration)];
}

/** Each stretch is filtered alone, so that nothing leaks across a gap. */
function pieceOf(
  { onset, storedOnset, duration }: Stretch,
  read: Physical,
  firstSample: number,
  channel: ViewChannel,
  filters: DisplayFilters,
): Piece {
  const { rateHz } = channel;
  const start = sampleAt(storedOnset, rateHz);
  const raw = read.subarray(start - firstSample, sampleAt(storedOnset + duration, rateHz) - firstSample);
  const sections = sectionsOf(channel, filters);
  return {
    onset: onset + start / rateHz - storedOnset,
    rateHz,
    samples: sections.length > 0 ? filterZeroPhase(raw, sections) : raw,
  };
}
