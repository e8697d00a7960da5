import type { Warning } from "@sleepgate/schemas";
import { quote } from "@sleepgate/tables";
import { outcomeKey, phecodeOf } from "../conditions.ts";
import type { TimeUnit } from "../options.ts";
import { columnOf, type Matched } from "./match.ts";
import { loneOutcome, type OutcomeColumn, timeToEvent } from "./outcome.ts";
import { type Sheet, tableError } from "./sheet.ts";

/** The outcomes that tables hold, and what was odd about their columns. */
export interface Layout {
  outcomes: OutcomeColumn[];
  warnings: Warning[];
}

/** Such as "death_time", "Death time (days)" and "death_time_days". */
const TIME_HEADING = /^(?<name>.+?)[-_. ]time(?:[-_. ]?[([]?(?<unit>years|months|weeks|days)[)\]]?|\s*[([].*[)\]])?$/i;
const EVENT_HEADING = /^(?<name>.+?)[-_. ]event(?:\s*[([].*[)\]])?$/i;
/** What pandas and R call the row numbers that they write. */
const ROW_NUMBERS = /^(|unnamed: \d+|\.\.\.\d+|x|#)$/i;

interface Heading {
  at: number;
  name: string;
  unit?: string;
}

function outcomeHeadings({ headings, idAt, personAt, ageAt, sexAt }: Sheet): Heading[] {
  const isOutcome = ({ at, name }: Heading): boolean =>
    ![idAt, personAt, ageAt, sexAt].includes(at) && !(name === "" || (at === 0 && ROW_NUMBERS.test(name)));
  return headings.map((name, at) => ({ at, name })).filter(isOutcome);
}

function byKey(sheet: Sheet, headings: Heading[], keyOf = outcomeKey): Map<string, Heading> {
  const found = new Map<string, Heading>();
  for (const heading of headings) {
    const twin = found.get(keyOf(heading.name));
    if (twin) {
      const both = [twin, heading].map(({ at }) => quote(sheet.headings[at])).join(" and ");
      throw tableError(sheet.name, `The columns ${both} name the same outcome. Rename or remove one.`);
    }
    found.set(keyOf(heading.name), heading);
  }
  return found;
}

function headingsLike(sheet: Sheet, pattern: RegExp): Map<string, Heading> {
  const matches = outcomeHeadings(sheet).flatMap(({ at, name }) => {
    const parts = pattern.exec(name)?.groups;
    return parts ? { at, name: parts.name, unit: parts.unit?.toLowerCase() } : [];
  });
  return byKey(sheet, matches);
}

function unitOf(sheet: Sheet, { at, unit }: Heading, chosen: TimeUnit | undefined): TimeUnit {
  if (unit && chosen && unit !== chosen) {
    throw tableError(sheet.name, `${quote(sheet.headings[at])} is in ${unit}, not ${chosen}. Leave out --time-unit.`);
  }
  return (unit as TimeUnit | undefined) ?? chosen ?? "years";
}

/** One table, in which NAME_time with NAME_event is a time-to-event outcome, and any other column stands alone. */
export function plainLayout(table: Matched, timeUnit: TimeUnit | undefined): Layout {
  const { sheet } = table;
  const events = headingsLike(sheet, EVENT_HEADING);
  const pairs = [...headingsLike(sheet, TIME_HEADING)].flatMap(([key, time]) => {
    const event = events.get(key);
    return event ? { key, time, event } : [];
  });
  const outcomes: OutcomeColumn[] = pairs.map(({ time, event }) => ({
    name: time.name,
    read: () =>
      timeToEvent(time.name, columnOf(table, time.at), columnOf(table, event.at), unitOf(sheet, time, timeUnit)),
  }));

  const warnings: Warning[] = [];
  const paired = new Set(pairs.flatMap(({ time, event }) => [time.at, event.at]));
  const lone = outcomeHeadings(sheet).filter(({ at }) => !paired.has(at));
  for (const { at, name } of byKey(sheet, lone, String).values()) {
    if (pairs.some(({ key }) => key === outcomeKey(name))) {
      const message = `The column ${quote(name)} was not used, since a pair of time and event columns has its name.`;
      warnings.push({ code: "unused-column", message });
      continue;
    }
    if (TIME_HEADING.test(name) || EVENT_HEADING.test(name)) {
      const message = `The column ${quote(name)} stands alone. A time-to-event outcome needs both NAME_time and NAME_event.`;
      warnings.push({ code: "unpaired-column", message });
    }
    outcomes.push(loneOutcome(columnOf(table, at)));
  }
  return { outcomes, warnings };
}

/** Upstream's pair of tables, which have a column for each condition. */
export function wideLayout(events: Matched, times: Matched, timeUnit: TimeUnit = "days"): Layout {
  const eventHeadings = byKey(events.sheet, outcomeHeadings(events.sheet));
  const timeHeadings = byKey(times.sheet, outcomeHeadings(times.sheet));
  const outcomes = [...eventHeadings].flatMap(([key, event]) => {
    const time = timeHeadings.get(key);
    if (!time) return [];
    const name = phecodeOf(event.name) ?? event.name;
    return { name, read: () => timeToEvent(name, columnOf(times, time.at), columnOf(events, event.at), timeUnit) };
  });
  const warnings = [...eventHeadings, ...timeHeadings]
    .filter(([key]) => !eventHeadings.has(key) || !timeHeadings.has(key))
    .map(([, { name }]) => ({
      code: "unused-column",
      message: `The column ${quote(name)} was not used, since only one of the two tables has it.`,
    }));
  return { outcomes, warnings };
}
