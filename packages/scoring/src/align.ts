import type { Start } from "@sleepgate/edf-core";
import { SCORING_LIMITS, type Scoring, type Span, type Warning } from "@sleepgate/schemas";
import { tidy } from "./assemble.ts";
import { scoringWarnings } from "./doubts.ts";
import type { Interpreted } from "./interpret.ts";
import { checkLimits } from "./limits.ts";
import { DAY_SECONDS, dayOf, HOUR_SECONDS, isKnownStart, toMicroseconds } from "./time/day.ts";

type Unaligned = Pick<Interpreted, "scoring" | "start" | "hasClockTimes" | "hasUtcOffsets">;

/** A scoring that lies further outside its recording than this may be of another time zone. */
const MISPLACED_SECONDS = 15 * 60;
/** A scoring's last epochs may run over the recording's end. */
const OVERRUN_SECONDS = 120;
const ZONE_HOURS = Array.from({ length: 57 }, (_, halves) => halves / 2 - 14);

/** From a scoring's first stage, event or switch of the lights to its last. */
export function extentOf({ stages, events, spindles = [], lightsOff, lightsOn }: Scoring): Span {
  const spans = [...stages, ...events, ...spindles];
  const times = [...spans.flatMap(({ onset, duration }) => [onset, onset + duration]), lightsOff, lightsOn];
  const sorted = times.filter((time) => time !== null).sort((a, b) => a - b);
  return { onset: sorted[0] ?? 0, duration: (sorted.at(-1) ?? 0) - (sorted[0] ?? 0) };
}

/** Of the offsets that a time of day allows, the nearest, unless a day later puts more of the scoring in the recording. */
function offsetByClock(difference: number, scoring: Scoring, recordingSeconds: number): number {
  const nearest = difference - DAY_SECONDS * Math.round(difference / DAY_SECONDS);
  const { onset, duration } = extentOf(scoring);
  const overlapAt = (offset: number): number =>
    Math.min(offset + onset + duration, recordingSeconds) - Math.max(offset + onset, 0);
  const later = nearest + DAY_SECONDS;
  return overlapAt(later) >= 0 && overlapAt(later) > overlapAt(nearest) + 1 ? later : nearest;
}

export function shifted(scoring: Scoring, seconds: number): Scoring {
  const shift = (time: number): number => toMicroseconds(time + seconds);
  const move = <Item extends Span>(item: Item): Item => ({ ...item, onset: shift(item.onset) });
  const { stages, events, positions, spindles, lightsOff, lightsOn } = scoring;
  return tidy({
    ...scoring,
    stages: stages.map(move),
    events: events.map(move),
    positions: positions?.map(move),
    spindles: spindles?.map(move),
    lightsOff: lightsOff === null ? null : shift(lightsOff),
    lightsOn: lightsOn === null ? null : shift(lightsOn),
  });
}

/** EDF does not say what its time zone is. If one zone alone puts a scoring within the recording, it is that. */
function inRecordingsZone(scoring: Scoring, offset: number, recordingSeconds: number): Scoring {
  const { onset, duration } = extentOf(scoring);
  const outsideAt = (hours: number): number => {
    const first = onset + offset + hours * HOUR_SECONDS;
    return Math.max(-first, first + duration - recordingSeconds);
  };
  const fitting = ZONE_HOURS.filter((hours) => outsideAt(hours) <= OVERRUN_SECONDS);
  if (outsideAt(0) <= MISPLACED_SECONDS || fitting.length !== 1) return shifted(scoring, offset);
  const [zoneHours] = fitting;
  return shifted({ ...scoring, findings: { ...scoring.findings, zoneHours } }, offset + zoneHours * HOUR_SECONDS);
}

function moved(file: Unaligned, recording: Start, recordingSeconds: number): Scoring {
  const { scoring, start, hasClockTimes, hasUtcOffsets } = file;
  const placed = (offset: number): Scoring =>
    hasUtcOffsets ? inRecordingsZone(scoring, offset, recordingSeconds) : shifted(scoring, offset);
  if (!start || start.seconds === null) return scoring;
  if (recording.seconds === null || !isKnownStart(recording)) {
    const isUnplaced = hasClockTimes && start.seconds !== recording.seconds;
    return isUnplaced ? { ...scoring, findings: { ...scoring.findings, unplacedFiles: 1 } } : scoring;
  }
  const difference = start.seconds - recording.seconds;
  const byClock = offsetByClock(difference, scoring, recordingSeconds);
  const scoringDay = dayOf(start);
  const recordingDay = dayOf(recording);
  if (scoringDay === null || recordingDay === null) return placed(byClock);
  const exact = (scoringDay - recordingDay) * DAY_SECONDS + difference;
  if (Math.abs(exact) <= SCORING_LIMITS.seconds - DAY_SECONDS) return placed(exact);
  // Days apart, one of the two has most likely had its date shifted to hide it.
  return shifted({ ...scoring, doubts: [...(scoring.doubts ?? []), "dates-differ"] }, byClock);
}

/** Moves a scoring onto the recording's clock. The warnings are for showing at once: the result repeats them. */
export function alignScoring(
  file: Unaligned,
  start: Start,
  recordingSeconds = 0,
): { scoring: Scoring; warnings: Warning[] } {
  const scoring = checkLimits(moved(file, start, recordingSeconds));
  return { scoring, warnings: scoringWarnings(scoring) };
}
