import {
  BREATHING_EVENTS,
  type Breathing,
  describeSeverity,
  type EventAgreement,
  type Result,
  type ScoredEvents,
} from "@sleepgate/schemas";
import { type Fact, facts, note, section, table, whyMissing } from "../blocks.ts";
import { capitalized, counted, fixed, formatDuration, type Maybe, quantity } from "../format.ts";
import { type Content, html, type Markup } from "../markup.ts";
import { EVENT_NAMES } from "../night/events.ts";
import { ROLE_NAMES } from "./channels.ts";

const perHour = (value: Maybe): string => quantity(value, "/h", 1);

/** No row where the night does not give the index, or the result is older than it. */
const indexRow = (name: string, value: Maybe): Fact | false => typeof value === "number" && [name, perHour(value)];

export function breathingSection(result: Result): Markup {
  const { breathing, scoredEvents } = result;
  return section(
    "Breathing",
    [
      breathing ? [indices(breathing), sensorTable(breathing), basisNote(breathing)] : whyMissing(result, "breathing"),
      scoredEvents && labIndices(scoredEvents),
      breathing?.agreement && comparison(breathing.agreement),
    ],
    "keep",
  );
}

function indices(breathing: Breathing): Markup {
  const { channels, counts, eventsPerHourRange: range } = breathing;
  const hasHypopneas = breathing.hypopneasPerHour !== null;
  const types = BREATHING_EVENTS.filter((type) => {
    if (type === "hypopnea") return hasHypopneas;
    // Without belts, a count of 0 central apneas would claim more than is known.
    return counts[type] > 0 || (type === "apnea") === (channels.effort.length === 0);
  });
  return facts([
    hasHypopneas && ["Apneas and hypopneas, 3% rule", perHour(breathing.eventsPerHour)],
    indexRow("Apneas and hypopneas, 3% or arousal", breathing.eventsPerHourWithArousals),
    indexRow("Apneas and hypopneas, 4% rule", breathing.eventsPerHour4),
    !!range && ["Range of the index", `${fixed(range[0], 1)} to ${perHour(range[1])}`],
    ["Severity class", capitalized(describeSeverity(breathing))],
    indexRow("Apneas", breathing.apneasPerHour),
    indexRow("Hypopneas", breathing.hypopneasPerHour),
    indexRow("In REM", breathing.remEventsPerHour),
    indexRow("In NREM", breathing.nremEventsPerHour),
    indexRow(`Supine, over ${formatDuration(3600 * (breathing.supineHours ?? 0))}`, breathing.supineEventsPerHour),
    indexRow(
      `Non-supine, over ${formatDuration(3600 * (breathing.nonSupineHours ?? 0))}`,
      breathing.nonSupineEventsPerHour,
    ),
    indexRow("Off PAP", breathing.offPapEventsPerHour),
    indexRow("On PAP", breathing.onPapEventsPerHour),
    ...types.map((type): Fact => [`${EVENT_NAMES[type]}s counted`, counts[type]]),
  ]);
}

function shortfall({ hypopneasPerHour, eventsPerHourWithArousals }: Breathing): string {
  if (hypopneasPerHour === null) return "Hypopneas need SpO₂ and are not counted, so the index can be low.";
  if (typeof eventsPerHourWithArousals === "number") return "The arousals are the lab’s.";
  return "Arousals are not scored, so the index can be low.";
}

function basisNote(breathing: Breathing): Markup {
  const { channels, sensors = [], hours, invalidMinutes, perHourOf, eventsPerHourRange } = breathing;
  const flows = [channels.apnea, channels.hypopnea ?? channels.apnea, ...sensors.map(({ channel }) => channel)];
  const labels = [...new Set([...flows, ...channels.effort])].join(", ");
  return note([
    html`Per hour of ${perHourOf}, over ${formatDuration(3600 * hours)}, from <bdi>${labels}</bdi>. `,
    invalidMinutes > 0 && `${formatDuration(60 * invalidMinutes)} without a signal is left out. `,
    shortfall(breathing),
    eventsPerHourRange &&
      " The range adds what another scorer might count: reductions in flow with no desaturation, and desaturations with no reduction.",
  ]);
}

function sensorTable({ sensors = [] }: Breathing): Content {
  const rows = sensors.map(({ channel, role, hours, eventCount, eventsPerHour }) => [
    html`<bdi>${channel}</bdi> (${ROLE_NAMES[role]})`,
    formatDuration(3600 * hours),
    eventCount,
    perHour(eventsPerHour),
  ]);
  return rows.length > 1 && table(["Sensor", "Time", "Events", "Index"], rows);
}

function labIndices({ eventsPerHour, arousalsPerHour, severity, perHourOf, hours }: ScoredEvents): Content {
  if (eventsPerHour === null && arousalsPerHour === null) return null;
  return html`<h3>From the lab’s scoring</h3>${facts([
    indexRow("Apneas and hypopneas", eventsPerHour),
    severity && ["Severity class", capitalized(severity)],
    indexRow("Arousals", arousalsPerHour),
  ])}${note(`Per hour of ${perHourOf}, over ${formatDuration(3600 * hours)}.`)}`;
}

function comparison({ scoredCount, foundCount, matchedCount, sensitivity, precision, f1 }: EventAgreement): Markup {
  return html`<h3>Our events against the lab’s</h3>${facts([
    ["Sensitivity", fixed(sensitivity, 2)],
    ["Precision", fixed(precision, 2)],
    ["F1", fixed(f1, 2)],
  ])}${note(`Sleepgate found ${counted(foundCount, "event")} and the lab ${scoredCount}, with ${matchedCount} in common.`)}`;
}
