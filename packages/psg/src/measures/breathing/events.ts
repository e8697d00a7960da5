import type { BreathingEventType, Rules, Span } from "@sleepgate/schemas";
import { indexByTime } from "../nearby.ts";
import type { Oxygen } from "../oxygen/desaturations.ts";
import { byOnset, endOfSpan, overlapSeconds } from "../timeline.ts";
import { eventsEndedBy, explainDesaturations, LAG_SECONDS } from "./causes.ts";
import { isDeep } from "./depth.ts";
import { apneaType } from "./effort.ts";
import type { Montage } from "./montage.ts";
import { findPauses, type Pause } from "./pauses.ts";
import type { Reduction } from "./reduction.ts";
import { findShallowBreathing } from "./shallow.ts";

/** What a fall in flow is judged by. */
export interface Evidence {
  rules: Rules;
  oxygen: Oxygen | null;
  arousals: Span[];
}

export interface FoundEvent extends Reduction {
  type: BreathingEventType;
  desaturation: number | null;
}

export interface Findings {
  /** Apneas, and hypopneas with a desaturation. */
  events: FoundEvent[];
  /** The events that only an arousal confirms. */
  aroused: FoundEvent[];
  /** What the rules leave open: desaturations with no event, and deep falls in flow while SpO2 is unknown. */
  doubtful: Span[];
  /** Pauses that can only be a loss of signal. */
  lost: Span[];
}

/** A longer pause lowers SpO2. If it does not, the air was going past a sensor that had slipped. */
const LONGEST_HARMLESS_SECONDS = 60;
/** Healthy children pause after a sigh or a movement, so a shorter central apnea must be confirmed as a hypopnea is. */
const CHILD_CENTRAL_SECONDS = 20;

/** Whether SpO2 was measured through a pause and after it, and never fell by 3 points. */
function keepsSaturation(pause: Span, oxygen: Oxygen | null): boolean {
  const values = oxygen?.values.subarray(Math.floor(pause.onset), endOfSpan(pause) + LAG_SECONDS.usual);
  return !!values?.length && Math.max(...values) - Math.min(...values) < 3;
}

/** Whether SpO2 was measured in the time in which a fall in flow would have lowered it. */
function isWatched(event: Span, oxygen: Oxygen | null): boolean {
  const end = Math.floor(endOfSpan(event));
  return !!oxygen?.values.subarray(end, end + 2 * LAG_SECONDS.usual).some(Number.isFinite);
}

function needsConfirming({ type, duration }: FoundEvent, rules: Rules): boolean {
  return type === "hypopnea" || (rules === "child" && type === "central-apnea" && duration < CHILD_CENTRAL_SECONDS);
}

/** Sorts the night's pauses and reductions into events, doubts and lost signal. */
export function findEvents(montage: Montage, { rules, oxygen, arousals }: Evidence): Findings {
  const pauses = findPauses(montage, rules);
  const isApnea = (pause: Pause): boolean =>
    pause.resumes && !(pause.duration > LONGEST_HARMLESS_SECONDS && keepsSaturation(pause, oxygen));
  const apneas = pauses.filter(isApnea);
  const pausesNear = indexByTime(pauses);
  const shallow = findShallowBreathing(montage, rules).filter(
    (reduction) => !pausesNear(reduction.onset).some((pause) => overlapSeconds(pause, reduction) > 0),
  );

  const { drops, unexplained } = explainDesaturations(apneas, shallow, oxygen?.desaturations ?? []);
  const eventOf = (reduction: Reduction, type: BreathingEventType): FoundEvent => ({
    ...reduction,
    type,
    desaturation: drops.get(reduction) ?? null,
  });
  const candidates = [
    ...apneas.map((apnea) => eventOf(apnea, apneaType(apnea, montage.belts))),
    ...shallow.map((reduction) => eventOf(reduction, "hypopnea")),
  ].sort(byOnset);
  const endedByArousals = new Set(arousals.map(eventsEndedBy(candidates)));
  const {
    events = [],
    aroused = [],
    unconfirmed = [],
  } = Object.groupBy(candidates, (event) => {
    if (event.desaturation !== null || !needsConfirming(event, rules)) return "events";
    return endedByArousals.has(event) ? "aroused" : "unconfirmed";
  });
  const unwatched = unconfirmed.filter((event) => !isWatched(event, oxygen));
  return {
    events,
    aroused,
    doubtful: [...unexplained, ...unwatched.filter((event) => isDeep(event, candidates, rules))],
    lost: pauses.filter((pause) => !isApnea(pause)),
  };
}
