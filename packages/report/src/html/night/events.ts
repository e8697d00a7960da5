import {
  type Breathing,
  type BreathingEventType,
  type Learned,
  type Result,
  type ScoredEvents,
  ScoredEventType,
  type Span,
} from "@sleepgate/schemas";
import { capitalized } from "../format.ts";
import { type Content, html } from "../markup.ts";
import { boxes, legendKey, type Track, within } from "./track.ts";

const ROW_PX = 14;

export const EVENT_NAMES: Record<BreathingEventType, string> = {
  "obstructive-apnea": "Obstructive apnea",
  "central-apnea": "Central apnea",
  "mixed-apnea": "Mixed apnea",
  apnea: "Untyped apnea",
  hypopnea: "Hypopnea",
};

/** Each type has a row of its own, so that none is told apart by colour alone. */
const ROW_LABELS: Partial<Record<ScoredEventType, string>> = {
  "obstructive-apnea": "Obstr.",
  "central-apnea": "Central",
  "mixed-apnea": "Mixed",
  apnea: "Apnea",
  hypopnea: "Hypop.",
  rera: "RERA",
  arousal: "Arousal",
  "limb-movement": "Leg",
};

type Mark = Span & { type: ScoredEventType; counted?: boolean };

export function foundEventsTrack({ events, channels, sensors = [] }: Breathing): Track {
  const labels = [...new Set([channels.apnea, ...sensors.map(({ channel }) => channel)])].join(", ");
  const title = html`Breathing events <small>${events.length > 0 ? "found in" : "none found in"} <bdi>${labels}</bdi></small>`;
  return eventTrack(title, events);
}

/** Null when neither was scored. */
export function disturbancesTrack({ arousals, legMovements }: Result): Track | null {
  const events: Mark[] = [
    ...(arousals?.events ?? []).map((event) => ({ ...event, type: "arousal" as const })),
    ...(legMovements?.events ?? []).map((event) => ({ ...event, type: "limb-movement" as const })),
  ];
  const kinds = [arousals && "arousals", legMovements && "leg movements"].filter(Boolean).join(" and ");
  const title = html`${capitalized(kinds)} <small>${events.length > 0 ? "found" : "none found"} automatically</small>`;
  return kinds ? eventTrack(title, events) : null;
}

export function learnedEventsTrack({ breathing, arousals }: Learned): Track | null {
  const events = [...(breathing?.events ?? []), ...(arousals?.events ?? [])];
  return (breathing || arousals) && eventTrack(html`Events <small>from the learned scorer</small>`, events);
}

export function scoredEventsTrack({ events }: ScoredEvents): Track | null {
  const shown = events.filter(({ type }) => type in ROW_LABELS);
  return shown.length > 0 ? eventTrack(html`Events <small>from the lab’s scoring</small>`, shown) : null;
}

function eventTrack(title: Content, events: Mark[]): Track {
  const byType = Map.groupBy(events, ({ type }) => type);
  const types = ScoredEventType.options.filter((type) => byType.has(type));
  return {
    title,
    legend: events.some(({ counted }) => counted === false) && legendKey("uncounted", "Not counted in the index"),
    heightPx: Math.max(1, types.length) * ROW_PX + 2,
    labels: types.map((type, row) => [(row + 0.5) * ROW_PX + 1, ROW_LABELS[type] ?? type]),
    draw: (view) =>
      types.map((type, row) => {
        const shown = within(view, byType.get(type) ?? []);
        const groups = Map.groupBy(shown, ({ counted }) => (counted === false ? "uncounted" : type));
        return [...groups].map(([kind, spans]) => boxes(spans, row * ROW_PX + 3, ROW_PX - 4, `bar ${kind}`));
      }),
  };
}
