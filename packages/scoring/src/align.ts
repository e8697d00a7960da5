import type { Start } from "@sleepgate/edf-core";
import { SCORING_LIMITS, type Scoring, type Span, type Warning } from "@sleepgate/schemas";
import { tidy } from "./assemble.ts";
import { scoringWarnings } from "./doubts.ts";
import type { Interpreted } from "./interpret.ts";
import { checkLimits } from "./limits.ts";
import { DAY_SECONDS, dayOf, isKnownStart, toMicroseconds } from "./time/day.ts";

type Unaligned = Pick<Interpreted, "scoring" | "start" | "hasClockTimes">;

/** From a scoring's first stage, event or switch of the lights to its last. */
export function extentOf({ stages, events, lightsOff, lightsOn }: Scoring): Span {
  const spans = [...stages, ...events];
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
  const { stages, events, positions, lightsOff, lightsOn } = scoring;
  return tidy({
    ...scoring,
    stages: stages.map(move),
    events: events.map(move),
    positions: positions?.map(move),
    lightsOff: lightsOff === null ? null : shift(lightsOff),
    lightsOn: lightsOn === null ? null : shift(lightsOn),
  });
}

function moved({ scoring, start, hasClockTimes }: Unaligned, recording: Start, recordingSeconds: number): Scoring {
  if (!start || start.seconds === null) return scoring;
  if (recording.seconds === null || !isKnownStart(recording)) {
    const isUnplaced = hasClockTimes && start.seconds !== recording.seconds;
    return isUnplaced ? { ...scoring, findings: { ...scoring.findings, unplacedFiles: 1 } } : scoring;
  }
  const difference = start.seconds - recording.seconds;
  const byClock = offsetByClock(difference, scoring, recordingSeconds);
  const scoringDay = dayOf(start);
  const recordingDay = dayOf(recording);
  if (scoringDay === null || recordingDay === null) return shifted(scoring, byClock);
  const exact = (scoringDay - recordingDay) * DAY_SECONDS + difference;
  if (Math.abs(exact) <= SCORING_LIMITS.seconds - DAY_SECONDS) return shifted(scoring, exact);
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
