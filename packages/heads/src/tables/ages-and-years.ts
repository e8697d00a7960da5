// Cohorts that may not share dates give follow-up as the age, or the calendar year, at which it ended.
import { isBlank, quote, wordsOf } from "@sleepgate/tables";
import { isNumeric } from "./cells.ts";
import {
  eventPlanOf,
  isOfDeathOrUnnamed,
  looksLikeStatus,
  marksEnd,
  marksStart,
  ofCasesAlone,
  type Suspect,
  statusFor,
  subjectOf,
} from "./clues.ts";
import type { Column } from "./column.ts";

const CALENDAR_YEAR = /^(19|20)\d\d([.,]\d+)?$/;

/** What a column tells the time by, if it holds moments and not lengths of time. */
export function clockOf(column: Column): "age" | "year" | undefined {
  const words = wordsOf(column.heading);
  if (words.includes("age")) return isNumeric(column) ? "age" : undefined;
  if (!words.some((word) => /^(year|yr|jahr)$/.test(word))) return undefined;
  const filled = column.cells.filter((cell) => !isBlank(cell));
  return filled.filter((cell) => CALENDAR_YEAR.test(cell)).length > filled.length / 2 ? "year" : undefined;
}

/** Such as age_at_exit with died, or stroke_year with stroke. `ageHeading` is that of the age at the night. */
export function agesAndYears(columns: Column[], ageHeading?: string): Suspect[] {
  const moments = columns.filter(clockOf);
  const statuses = columns.filter((column) => !moments.includes(column) && looksLikeStatus(column));

  function suspectOf(moment: Column, status: Column): Suspect {
    const clock = clockOf(moment);
    const others = moments.filter((other) => other !== moment && clockOf(other) === clock);
    const start = others.find(marksStart);
    const end = marksEnd(moment) ? undefined : others.find(marksEnd);
    const since = start?.heading ?? (clock === "age" ? ageHeading : undefined) ?? null;
    const time = { column: moment.heading, since, ...(end && { otherwise: end.heading }) };
    return {
      plan: { name: subjectOf(status.heading) || status.heading, time, event: eventPlanOf(status) },
      columns: [moment, status, start, end].filter((column) => column !== undefined),
      doubt: `The columns ${quote(moment.heading)} and ${quote(status.heading)} look like the ${clock} at which follow-up ended, and its status.`,
    };
  }

  const ofEvents = moments.filter((moment) => !marksStart(moment) && !marksEnd(moment));
  const suspects = ofEvents.flatMap((moment) => {
    const status = statuses.find(({ heading }) => subjectOf(heading) === subjectOf(moment.heading));
    if (status) return suspectOf(moment, status);
    // Such as age_at_death, blank for the living.
    return isOfDeathOrUnnamed(moment) ? ofCasesAlone(moment, `the ${clockOf(moment)} of an event`) : [];
  });
  const end = moments.find(marksEnd);
  const status = statusFor("", statuses);
  return suspects.length === 0 && end && status ? [suspectOf(end, status)] : suspects;
}
