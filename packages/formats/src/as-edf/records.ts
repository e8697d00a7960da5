// How a recording's frames are laid into EDF's records, which must all be whole and have a duration that a header can state.
import { InputError, type Span, type Warning } from "@sleepgate/edf-core";
import type { Stored } from "../format.ts";

/** Frames that were recorded with no pause. */
export interface Stretch extends Span {
  firstFrame: number;
  frameCount: number;
  /** Where it begins once every stretch before it has been made up to whole records. */
  firstLaidFrame: number;
}

export interface Records {
  recordSeconds: number;
  /** As a header has it, which may differ from the file's in the eighth digit. */
  frameRateHz: number;
  stretches: Stretch[];
  laidFrameCount: number;
  warnings: Warning[];
}

/** Short records leave little to make up at the end, and long ones are quick to read. A night gets those of a second. */
const RECORD_SECONDS = { shortest: 0.05, usual: 1, perRecording: 20_000 };
const LENGTHS_TRIED = 5000;
const MOST_RECORDS = 5_000_000;
/** Restarts are timed by the computer's clock, which is no more exact than this beside the amplifier's. */
const SHORTEST_PAUSE_SECONDS = 0.05;

/** The nearest duration that eight characters hold. */
const stated = (seconds: number): number =>
  Number(seconds.toFixed(Math.max(0, 7 - String(Math.floor(seconds)).length)));

function framesPerRecordOf(frameRateHz: number, frameCounts: number[]): number {
  const { shortest, usual, perRecording } = RECORD_SECONDS;
  const seconds = frameCounts.reduce((sum, count) => sum + count, 0) / frameRateHz;
  const least = Math.ceil(Math.min(usual, Math.max(shortest, seconds / perRecording)) * frameRateHz - 1e-9) || 1;
  const errorOf = (frames: number): number => Math.abs(stated(frames / frameRateHz) * (frameRateHz / frames) - 1);
  const lengths = Array.from({ length: LENGTHS_TRIED }, (_, more) => least + more);
  const exact = lengths.filter((frames) => errorOf(frames) < 1e-12);
  const fitsAll = (frames: number): boolean => frameCounts.every((count) => count % frames === 0);
  const wholeSecond = Math.round(usual * frameRateHz);
  const fitting = [wholeSecond, ...exact].find(
    (frames) => exact.includes(frames) && frames <= 10 * usual * frameRateHz && fitsAll(frames),
  );
  return fitting ?? exact[0] ?? lengths.reduce((best, frames) => (errorOf(frames) < errorOf(best) ? frames : best));
}

/** Where each stretch begins. A restart that is on time, as those of edited files are, is no pause. */
function beginningsOf({ restarts, frameCount, frameRateHz }: Stored): {
  beginnings: { frame: number; onset: number }[];
  untimed: number;
} {
  const beginnings = [{ frame: 0, onset: 0 }];
  let untimed = 0;
  for (const restart of restarts.toSorted((a, b) => a.frame - b.frame)) {
    const frame = Math.round(restart.frame);
    const last = beginnings[beginnings.length - 1];
    if (frame <= last.frame || frame >= frameCount) continue;
    const pauseSeconds = (restart.onsetSeconds ?? Number.NaN) - last.onset - (frame - last.frame) / frameRateHz;
    if (pauseSeconds > SHORTEST_PAUSE_SECONDS) beginnings.push({ frame, onset: restart.onsetSeconds ?? 0 });
    else if (!(pauseSeconds >= -SHORTEST_PAUSE_SECONDS)) untimed++;
  }
  return { beginnings, untimed };
}

export function layOutRecords(stored: Stored): Records {
  const { beginnings, untimed } = beginningsOf(stored);
  const frameCounts = beginnings.map(({ frame }, at) => (beginnings[at + 1]?.frame ?? stored.frameCount) - frame);
  const framesPerRecord = framesPerRecordOf(stored.frameRateHz, frameCounts);
  const recordSeconds = stated(framesPerRecord / stored.frameRateHz);
  if (stored.frameCount / framesPerRecord > MOST_RECORDS) {
    throw new InputError("too-long", "The recording lasts for months. Check the rate in its header.");
  }
  let laidFrameCount = 0;
  let endSeconds = 0;
  const stretches = beginnings.map(({ frame, onset }, at): Stretch => {
    const records = Math.ceil(frameCounts[at] / framesPerRecord);
    const span = { onset: Math.max(onset, endSeconds), duration: records * recordSeconds };
    const stretch = { ...span, firstFrame: frame, frameCount: frameCounts[at], firstLaidFrame: laidFrameCount };
    laidFrameCount += records * framesPerRecord;
    endSeconds = span.onset + span.duration;
    return stretch;
  });
  const message = `The recorder was started again ${untimed} times with no usable time. Each was placed straight after what came before, so later clock times may be early.`;
  const warnings = untimed > 0 ? [{ code: "untimed-records", message }] : [];
  return { recordSeconds, frameRateHz: framesPerRecord / recordSeconds, stretches, laidFrameCount, warnings };
}
