import {
  BREATHING_EVENTS,
  type Breathing,
  type BreathingEvent,
  type Rules,
  type Span,
  severityOf,
} from "@sleepgate/schemas";
import { compareEvents } from "../agreement.ts";
import type { Oxygen } from "../oxygen/desaturations.ts";
import type { Postures } from "../position/postures.ts";
import { best, recordOf, round, sum } from "../statistics.ts";
import { basisOf, countedSecond, endOfSpan, enoughSeconds, perHour, type Timeline } from "../timeline.ts";
import type { Workings } from "../traces.ts";
import { type FoundEvent, findEvents } from "./events.ts";
import type { Excursion } from "./excursion.ts";
import { montageOf, type Rota } from "./montage.ts";
import { byPosition, bySensor, byStage, byTreatment, dividerOf } from "./parts.ts";
import { SHORTEST_EVENT_SECONDS } from "./reduction.ts";
import type { Sensor } from "./sensor.ts";

/** The arousals that the other measures go by, and whose they are. */
export interface KnownArousals {
  source: NonNullable<Breathing["arousalSource"]>;
  events: Span[];
}

/** What else is known of the night. */
export interface BreathingContext {
  timeline: Timeline;
  rules: Rules;
  oxygen: Oxygen | null;
  postures: Postures | null;
  arousals: KnownArousals | null;
  /** The lab's apneas and hypopneas. */
  marked: Span[];
}

export interface MeasuredBreathing {
  breathing: Breathing;
  airflow: Workings["airflow"];
}

function mostUsed(flows: Sensor[], rota: Rota): string {
  return best(flows, (sensor) => rota.reduce((seconds, used) => seconds + Number(used === sensor), 0))?.label ?? "";
}

/** Null when no airflow sensor shows breathing for long enough. */
export function measureBreathing(excursions: Excursion[], context: BreathingContext): MeasuredBreathing | null {
  const { timeline, rules, oxygen, postures, arousals, marked } = context;
  const montage = montageOf(excursions, oxygen?.values);
  if (!montage) return null;
  const found = findEvents(montage, { rules, oxygen, arousals: arousals?.events ?? [] });
  const valid = new Uint8Array(montage.apnea.length).map((_, second) => (montage.apnea[second] ? 1 : 0));
  for (const span of found.lost) valid.fill(0, Math.round(span.onset), Math.round(endOfSpan(span)));
  const basis = basisOf(timeline, (second) => valid[second] === 1);
  if (!basis || sum(valid) < enoughSeconds(timeline)) return null;

  const counts = (event: Span): boolean => countedSecond(basis, event) >= 0;
  const index = (...lists: Span[][]): number => perHour(basis, lists.flat());
  function listed({ type, onset, duration, desaturation, sensor }: FoundEvent): BreathingEvent {
    return { type, onset, duration, desaturation, counted: counts({ onset, duration }), channel: sensor.label };
  }
  const counted = found.events.filter(counts);
  const apneas = counted.filter(({ type }) => type !== "hypopnea");
  const hypopneas = counted.filter(({ type }) => type === "hypopnea");
  const deepHypopneas = hypopneas.filter(({ desaturation }) => (desaturation ?? 0) >= 4);
  const divide = dividerOf(basis, counted);
  const breathing: Breathing = {
    channels: {
      apnea: mostUsed(montage.flows, montage.apnea),
      hypopnea: oxygen || arousals ? mostUsed(montage.flows, montage.hypopnea) : null,
      effort: montage.belts.map(({ label }) => label),
    },
    events: found.events.map(listed),
    counts: recordOf(BREATHING_EVENTS, (type) => counted.filter((event) => event.type === type).length),
    perHourOf: basis.perHourOf,
    hours: round(basis.hours, 4),
    invalidMinutes: round(sum(timeline.recorded.filter((_, second) => !valid[second])) / 60),
    eventsPerHour: index(counted),
    eventsPerHourRange: [index(counted), index(counted, found.aroused, found.doubtful)],
    eventsPerHour4: oxygen && index(apneas, deepHypopneas),
    eventsPerHourWithArousals: arousals && index(counted, found.aroused),
    arousalSource: arousals?.source ?? null,
    arousalHypopneas: found.aroused.map(listed),
    apneasPerHour: index(apneas),
    hypopneasPerHour: oxygen && index(hypopneas),
    severity: severityOf(index(counted), rules),
    rules,
    ...byStage(divide, timeline),
    ...byPosition(divide, postures),
    ...byTreatment(divide, montage),
    sensors: bySensor(divide, montage),
    agreement: marked.length > 0 ? compareEvents(counted, marked.filter(counts), SHORTEST_EVENT_SECONDS) : null,
  };
  return { breathing, airflow: { montage, basis } };
}
