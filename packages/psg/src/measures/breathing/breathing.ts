import {
  BREATHING_EVENTS,
  type Breathing,
  type BreathingEvent,
  type ScoredEvent,
  type Span,
  severityOf,
} from "@sleepgate/schemas";
import type { Postures } from "../position/postures.ts";
import { best, recordOf, round, sum } from "../statistics.ts";
import { basisOf, countedSecond, endOfSpan, enoughSeconds, type Timeline } from "../timeline.ts";
import { compareEvents } from "./agreement.ts";
import { type FoundEvent, findEvents, type Oxygen } from "./events.ts";
import type { Excursion } from "./excursion.ts";
import { montageOf, type Rota } from "./montage.ts";
import { byPosition, bySensor, byStage, byTreatment, dividerOf } from "./parts.ts";
import { distinct, isBreathingEvent } from "./scored.ts";
import type { Sensor } from "./sensor.ts";

/** What else is known of the night. */
export interface BreathingContext {
  timeline: Timeline;
  oxygen: Oxygen | null;
  postures: Postures | null;
  /** The lab's events, of every type. */
  scored: ScoredEvent[];
}

function mostUsed(flows: Sensor[], rota: Rota): string {
  return best(flows, (sensor) => rota.reduce((seconds, used) => seconds + Number(used === sensor), 0))?.label ?? "";
}

/** Null when no airflow sensor shows breathing for long enough. */
export function measureBreathing(excursions: Excursion[], context: BreathingContext): Breathing | null {
  const { timeline, oxygen, postures, scored } = context;
  const montage = montageOf(excursions);
  if (!montage) return null;
  const arousals = scored.filter(({ type }) => type === "arousal");
  const found = findEvents(montage, oxygen, arousals);
  const valid = new Uint8Array(montage.apnea.length).map((_, second) => (montage.apnea[second] ? 1 : 0));
  for (const span of found.lost) valid.fill(0, Math.round(span.onset), Math.round(endOfSpan(span)));
  const basis = basisOf(timeline, (second) => valid[second] === 1);
  if (!basis || sum(valid) < enoughSeconds(timeline)) return null;

  const counts = (event: Span): boolean => countedSecond(basis, event) >= 0;
  const perHour = (...lists: Span[][]): number => round(lists.flat().filter(counts).length / basis.hours);
  function listed({ type, onset, duration, desaturation, sensor }: FoundEvent): BreathingEvent {
    return { type, onset, duration, desaturation, counted: counts({ onset, duration }), channel: sensor.label };
  }
  const counted = found.events.filter(counts);
  const apneas = counted.filter(({ type }) => type !== "hypopnea");
  const hypopneas = counted.filter(({ type }) => type === "hypopnea");
  const deepHypopneas = hypopneas.filter(({ desaturation }) => (desaturation ?? 0) >= 4);
  const labEvents = distinct(scored.filter(isBreathingEvent));
  const divide = dividerOf(basis, counted);
  return {
    channels: {
      apnea: mostUsed(montage.flows, montage.apnea),
      hypopnea: oxygen || arousals.length > 0 ? mostUsed(montage.flows, montage.hypopnea) : null,
      effort: montage.belts.map(({ label }) => label),
    },
    events: found.events.map(listed),
    counts: recordOf(BREATHING_EVENTS, (type) => counted.filter((event) => event.type === type).length),
    perHourOf: basis.perHourOf,
    hours: round(basis.hours, 4),
    invalidMinutes: round(sum(timeline.recorded.filter((_, second) => !valid[second])) / 60),
    eventsPerHour: perHour(counted),
    eventsPerHourRange: [perHour(counted), perHour(counted, found.doubtful)],
    eventsPerHour4: oxygen && perHour(apneas, deepHypopneas),
    eventsPerHourWithArousals: arousals.length > 0 ? perHour(counted, found.aroused) : null,
    arousalHypopneas: found.aroused.map(listed),
    apneasPerHour: perHour(apneas),
    hypopneasPerHour: oxygen && perHour(hypopneas),
    severity: severityOf(perHour(counted)),
    ...byStage(divide, timeline),
    ...byPosition(divide, postures),
    ...byTreatment(divide, montage),
    sensors: bySensor(divide, montage),
    agreement: labEvents.length > 0 ? compareEvents(counted, labEvents.filter(counts)) : null,
  };
}
