import type { Annotation } from "@sleepgate/edf-core";
import { EPOCH_SECONDS, type Scoring } from "@sleepgate/schemas";
import { assemble, isEmpty, tidy } from "./assemble.ts";
import type { PlacedMark } from "./marks.ts";
import { stagesAmongEvents } from "./stages/among-events.ts";
import { withTrueDurations } from "./stages/durations.ts";

export function marksOfAnnotations(annotations: Annotation[]): PlacedMark[] {
  return annotations.map(({ onset, duration, text }) => ({ kind: "any", label: text, onset, duration }));
}

/** The stages, events, lights and positions among a recording's own annotations. */
export function scoringFromAnnotations(annotations: Annotation[]): Scoring | null {
  const rows = marksOfAnnotations(annotations);
  const all = assemble({ stages: withTrueDurations(stagesAmongEvents(rows)), rows, epochSeconds: EPOCH_SECONDS });
  const scoring = tidy({
    ...all,
    // "Left" and "Right" alone are as likely the eye movements of a calibration.
    positions: all.positions?.some(({ position }) => position === "supine") ? all.positions : [],
    // Where nothing was scored, the unknown labels are remarks.
    findings: all.stages.length + all.events.length > 0 ? all.findings : {},
  });
  return isEmpty(scoring) ? null : scoring;
}

/** A scoring, with whichever of stages, events, lights and positions it lacks taken from the recording's annotations. */
export function completeScoring(given: Scoring | undefined, annotations: Annotation[]): Scoring | undefined {
  if (given?.complete) return given;
  const own = scoringFromAnnotations(annotations) ?? undefined;
  if (!given || !own) return given ?? own;
  const { lightsOff, lightsOn } = given.lightsOff === null && given.lightsOn === null ? own : given;
  const lendsStages = given.stages.length === 0 && own.stages.length > 0;
  const lendsEvents = given.events.length === 0 && own.events.length > 0;
  const lentUnknownRows = lendsStages || lendsEvents ? (own.findings?.unknownRows ?? 0) : 0;
  return tidy({
    ...given,
    stages: lendsStages ? own.stages : given.stages,
    events: lendsEvents ? own.events : given.events,
    positions: given.positions?.length ? given.positions : own.positions,
    spindles: given.spindles ?? own.spindles,
    lightsOff,
    lightsOn,
    doubts: [...(given.doubts ?? []), ...(lendsStages ? (own.doubts ?? []) : [])],
    findings: { ...given.findings, unknownRows: (given.findings?.unknownRows ?? 0) + lentUnknownRows },
  });
}
