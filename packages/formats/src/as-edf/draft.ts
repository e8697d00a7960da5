// A recording of any format as a draft of an EDF+ or BDF+ file, whose samples are converted as they are asked for.
import {
  type Annotation,
  createDraft,
  type Digital,
  type Draft,
  type DraftSignal,
  formatPatient,
  type Warning,
} from "@sleepgate/edf-core";
import { type SampleBytes, toAscii, writableStart } from "@sleepgate/edf-core/internal";
import type { Note, Stored } from "../format.ts";
import { LONGEST_BRIDGE_SECONDS, withBridges } from "./bridge.ts";
import { type Quantiser, quantise, quantiserOf } from "./quantise.ts";
import type { Records } from "./records.ts";
import { type Extent, surveyChannels } from "./survey.ts";

/** As long as an EDF+ annotation need ever be. Every record is as wide as the fullest. */
const NOTE_CHARACTERS = 200;

const field = (text = "", characters = 80): string => toAscii(text).slice(0, characters).trim();

function annotationsOf(notes: Note[], { stretches, frameRateHz }: Records): Annotation[] {
  return notes.flatMap(({ frame, frameCount, text }) => {
    const { onset, firstFrame } = stretches.findLast((stretch) => stretch.firstFrame <= frame) ?? stretches[0];
    const plain = text
      .replace(/\p{Cc}+/gu, " ")
      .trim()
      .slice(0, NOTE_CHARACTERS);
    const duration = frameCount === null ? null : frameCount / frameRateHz;
    return plain ? { onset: onset + (frame - firstFrame) / frameRateHz, duration, text: plain } : [];
  });
}

/** Every channel's integers in so many laid frames. A stretch's last record is made up with its last sample. */
async function readLaid(
  stored: Stored,
  { stretches }: Records,
  quantisers: Quantiser[],
  first: number,
  end: number,
): Promise<Digital[]> {
  const all = stored.channels.map(({ samplesPerFrame }, at) => {
    const length = (end - first) * samplesPerFrame;
    return quantisers[at].sampleBytes === 2 ? new Int16Array(length) : new Int32Array(length);
  });
  for (
    let at = stretches.findLastIndex(({ firstLaidFrame }) => firstLaidFrame <= first);
    stretches[at]?.firstLaidFrame < end;
    at++
  ) {
    const { firstFrame, frameCount, firstLaidFrame } = stretches[at];
    const from = Math.max(0, first - firstLaidFrame);
    const count = Math.min(frameCount, end - firstLaidFrame) - from;
    const frames = await stored.readFrames(firstFrame + Math.min(from, frameCount - 1), Math.max(1, count));
    const laidEnd = Math.min(end, stretches[at + 1]?.firstLaidFrame ?? end);
    for (const [channel, samples] of frames.entries()) {
      const { samplesPerFrame } = stored.channels[channel];
      const offset = (firstLaidFrame + from - first) * samplesPerFrame;
      quantise(samples, quantisers[channel], all[channel], offset);
      const filled = offset + samples.length;
      all[channel].fill(all[channel][filled - 1], filled, (laidEnd - first) * samplesPerFrame);
    }
  }
  return all;
}

function missingWarnings({ channels }: Stored, extents: Extent[]): Warning[] {
  return channels.flatMap(({ label }, at) => {
    const { missingCount } = extents[at];
    const message = `"${field(label, 16)}" lacks ${missingCount} samples. A dropout of up to ${LONGEST_BRIDGE_SECONDS} s is bridged by a line, and the rest read 0.`;
    return missingCount > 0 ? { code: "missing-samples", message } : [];
  });
}

/** It reads every sample once, to choose each channel's range. */
export async function draftOfStored(
  stored: Stored,
  records: Records,
  mostBytes: SampleBytes,
): Promise<{ draft: Draft; warnings: Warning[] }> {
  const extents = await surveyChannels(stored);
  const quantisers = stored.channels.map((channel, at) => quantiserOf(channel, extents[at], mostBytes));
  const missing = missingWarnings(stored, extents);
  const bridged = missing.length > 0 ? withBridges(stored) : stored;

  // The writer asks every signal for the same frames, which are then read once.
  let last: { first: number; end: number; samples: Promise<Digital[]> } | undefined;
  function laidFrames(first: number, end: number): Promise<Digital[]> {
    if (last?.first !== first || last.end !== end)
      last = { first, end, samples: readLaid(bridged, records, quantisers, first, end) };
    return last.samples;
  }

  const signals = stored.channels.map(
    ({ label, transducer, prefiltering, samplesPerFrame }, at): DraftSignal => ({
      label: field(label, 16),
      transducer: field(transducer),
      unit: field(quantisers[at].unit, 8),
      prefiltering: field(prefiltering),
      rateHz: samplesPerFrame * records.frameRateHz,
      sampleCount: samplesPerFrame * records.laidFrameCount,
      calibration: quantisers[at].calibration,
      async digital(start, end) {
        const first = Math.floor(start / samplesPerFrame);
        const all = await laidFrames(first, Math.ceil(end / samplesPerFrame));
        return all[at].subarray(start - first * samplesPerFrame, end - first * samplesPerFrame);
      },
    }),
  );
  const draft = createDraft({
    sampleBytes: quantisers.some(({ sampleBytes }) => sampleBytes === 3) ? 3 : 2,
    patient: field(formatPatient(stored.patient)),
    start: writableStart(stored.start),
    signals,
    annotations: annotationsOf(stored.notes, records),
    segments: records.stretches.map(({ onset, duration }) => ({ onset, duration })),
    recordDuration: records.recordSeconds,
  });
  return { draft, warnings: [...missing, ...quantisers.flatMap(({ warnings }) => warnings)] };
}
