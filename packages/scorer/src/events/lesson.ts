import { type Basis, countedSecond, endOfSpan, type Traces, type Workings } from "@sleepgate/psg";
import type { ChannelRole, Span } from "@sleepgate/schemas";
import type { Personal } from "../folds.ts";
import type { ObservedNight } from "../night.ts";
import type { Shelve, Shelved } from "../shelf.ts";
import { atFullLength } from "./detect.ts";
import type { EventKind, Features } from "./kind.ts";

/** What one night teaches of one kind of event. */
export interface EventLesson extends Personal {
  basis: Basis;
  /** The lab's events that count. */
  marks: Span[];
  /** What Sleepgate's rule counted. Where it could give no index, that is taken as finding nothing. */
  byRule: { events: Span[]; eventsPerHour: number };
  sensors: ChannelRole[];
  features: Shelved<Features>;
}

export const eventSensorsOf = ({ sensors }: Traces, { roles }: EventKind): ChannelRole[] =>
  sensors.filter((role) => roles.includes(role));

function counted(events: Span[], basis: Basis): Span[] {
  return events.filter((event) => countedSecond(basis, event) >= 0).map(({ onset, duration }) => ({ onset, duration }));
}

/** The lab's events that count. Null when it did not score this kind at all, which is not the same as finding none. */
export function marksOf({ marks, timeline }: Workings, basis: Basis, { part }: EventKind): Span[] | null {
  const { analysed } = timeline;
  const isAnalysed = (mark: Span): boolean => endOfSpan(mark) >= analysed.onset && mark.onset < endOfSpan(analysed);
  return marks[part].some(isAnalysed) ? counted(marks[part], basis) : null;
}

/** 1 for each second that lies in one of the events. */
export function secondsIn(events: Span[], { seconds }: Basis, kind: EventKind): Uint8Array {
  const flags = new Uint8Array(seconds.length);
  for (const event of events.map((each) => atFullLength(each, kind))) {
    flags.fill(1, Math.max(0, Math.round(event.onset)), Math.max(0, Math.round(endOfSpan(event))));
  }
  return flags;
}

/** Null unless the lab scored this kind, and the night has the sensor for it. */
export function eventLessonOf(
  { measures, workings }: ObservedNight,
  { kind, traces, person, shelve }: { kind: EventKind; traces: Traces; person: number; shelve: Shelve },
): EventLesson | null {
  const basis = traces.bases[kind.part];
  const marks = workings && basis && marksOf(workings, basis, kind);
  if (!basis || !marks) return null;
  const { events = [], eventsPerHour = 0 } = measures[kind.part] ?? {};
  return {
    person,
    basis,
    marks,
    byRule: { events: counted(events, basis), eventsPerHour },
    sensors: eventSensorsOf(traces, kind),
    features: shelve(kind.featuresOf(traces, measures)),
  };
}
