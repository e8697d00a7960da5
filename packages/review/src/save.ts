import { type Annotation, createDraft, encodeEdf, type Start } from "@sleepgate/edf-core";
import type { Scoring } from "@sleepgate/schemas";
import { toCsv } from "@sleepgate/tables/write";
import { EVENT_NAMES } from "./event-types.ts";

/** Tells the readers that what the file lacks is not to be taken from the recording's own annotations. */
const COMPLETE_NOTE = "Complete scoring";

function instant(onset: number | null, text: string): Annotation[] {
  return onset === null ? [] : [{ onset, duration: null, text }];
}

function annotationsOf({ stages, events, positions = [], lightsOff, lightsOn }: Scoring): Annotation[] {
  return [
    ...instant(0, COMPLETE_NOTE),
    ...instant(lightsOff, "Lights off"),
    ...stages.map(({ stage, ...span }) => ({ ...span, text: `Sleep stage ${stage === "REM" ? "R" : stage}` })),
    ...events.map(({ type, onset, duration }) => ({ onset, duration, text: EVENT_NAMES[type] })),
    ...positions.map(({ position, ...span }) => ({ ...span, text: `Position ${position}` })),
    ...instant(lightsOn, "Lights on"),
  ].sort((a, b) => a.onset - b.onset);
}

/** EDF+ that holds annotations alone. It starts at the recording's time of day, and has no name and no date. */
export function scoringEdf(scoring: Scoring, recordingStart: Start): Promise<Uint8Array<ArrayBuffer>> {
  const start = { date: null, seconds: recordingStart.seconds ?? 0 };
  return encodeEdf(createDraft({ start, annotations: annotationsOf(scoring) }));
}

/** The same annotations as a table, in seconds from the recording's start. */
export function scoringCsv(scoring: Scoring): string {
  const rows = annotationsOf(scoring).map(({ onset, duration, text }) => [onset, duration, text]);
  return toCsv(["onset", "duration", "annotation"], rows);
}
