import {
  BREATHING_EVENTS,
  type Breathing,
  describeSeverity,
  type Result,
  type ScoredEvents,
  SEVERITY_LIMITS,
} from "@sleepgate/schemas";
import { type Fact, facts, note, section, table, whyMissing } from "../blocks.ts";
import { capitalized, fixed, formatDuration } from "../format.ts";
import { type Content, html, type Markup } from "../markup.ts";
import { EVENT_NAMES } from "../night/events.ts";
import { ROLE_NAMES } from "./channels.ts";
import { indexRow, labComparison, perHour } from "./indices.ts";

export function breathingSection(result: Result): Markup {
  const { breathing, scoredEvents } = result;
  return section(
    "Breathing",
    [
      breathing ? [indices(breathing), sensorTable(breathing), basisNote(breathing)] : whyMissing(result, "breathing"),
      scoredEvents && labIndices(scoredEvents),
      breathing?.agreement && labComparison(breathing.agreement, "event"),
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
    rulesRow(breathing),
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

function shortfall({ hypopneasPerHour, eventsPerHourWithArousals, arousalSource }: Breathing): string {
  if (hypopneasPerHour === null) return "Hypopneas need SpO₂ and are not counted, so the index can be low.";
  if (typeof eventsPerHourWithArousals !== "number") return "Arousals are not scored, so the index can be low.";
  return arousalSource === "sleepgate"
    ? "The arousals are Sleepgate’s own, which are automatic and little tested."
    : "The arousals are the lab’s.";
}

/** A result that is older than the rules for children was scored as an adult's. */
function rulesRow({ rules = "adult" }: Breathing | ScoredEvents): Fact {
  const { mild, moderate, severe } = SEVERITY_LIMITS[rules];
  return ["Rules", `${capitalized(rules)}: classes from ${mild}, ${moderate} and ${severe}`];
}

function basisNote(breathing: Breathing): Markup {
  const { channels, sensors = [], hours, invalidMinutes, perHourOf, eventsPerHourRange } = breathing;
  const flows = [channels.apnea, channels.hypopnea ?? channels.apnea, ...sensors.map(({ channel }) => channel)];
  const labels = [...new Set([...flows, ...channels.effort])].join(", ");
  return note([
    html`Per hour of ${perHourOf}, over ${formatDuration(3600 * hours)}, from <bdi>${labels}</bdi>. `,
    invalidMinutes > 0 && `${formatDuration(60 * invalidMinutes)} without a signal is left out. `,
    shortfall(breathing),
    eventsPerHourRange && " The range is how much the rules leave open, and no bound on another lab’s index.",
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

function labIndices(scored: ScoredEvents): Content {
  const { eventsPerHour, arousalsPerHour, legMovementsPerHour = null, severity, perHourOf, hours } = scored;
  if ([eventsPerHour, arousalsPerHour, legMovementsPerHour].every((index) => index === null)) return null;
  return html`<h3>From the lab’s scoring</h3>${facts([
    indexRow("Apneas and hypopneas", eventsPerHour),
    severity && ["Severity class", capitalized(severity)],
    severity && rulesRow(scored),
    indexRow("Arousals", arousalsPerHour),
    indexRow("Leg movements", legMovementsPerHour),
    indexRow("Periodic leg movements", scored.periodicLegMovementsPerHour),
  ])}${note(`Per hour of ${perHourOf}, over ${formatDuration(3600 * hours)}.`)}`;
}
