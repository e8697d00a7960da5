// What the lone columns of a table with no plan could be, other than an outcome each.
import type { Warning } from "@sleepgate/schemas";
import { isBlank, quote, wordsOf } from "@sleepgate/tables";
import { listed } from "../listed.ts";
import { agesAndYears, clockOf } from "./ages-and-years.ts";
import { isNumeric } from "./cells.ts";
import {
  eventPlanOf,
  isOfDeathOrUnnamed,
  isTimeWord,
  looksLikeStatus,
  marksEnd,
  marksStart,
  ofCasesAlone,
  type Suspect,
  statusFor,
  subjectOf,
} from "./clues.ts";
import type { Column } from "./column.ts";
import { holdsDates } from "./dates.ts";
import { timeWordsOf, unitInHeading } from "./units.ts";

const BIRTH_HEADING = /birth|born|dob/i;
/** People are many, so a column that names them has a new value in at least this share of its cells. */
const LEAST_ID_SHARE = 0.2;
const LEAST_IDS = 10;

/** Such as R's time and status, which apart would be two outcomes that mean nothing. */
function timesWithStatus(columns: Column[]): Suspect[] {
  const isTime = (column: Column): boolean => timeWordsOf(column.heading).some(isTimeWord) && isNumeric(column);
  const statuses = columns.filter((column) => !isTime(column) && looksLikeStatus(column));
  return columns.filter(isTime).flatMap((time) => {
    const status = statusFor(time.heading, statuses);
    if (!status) return [];
    const plan = {
      name: subjectOf(status.heading) || subjectOf(time.heading) || status.heading,
      time: { column: time.heading, unit: unitInHeading(time.heading) },
      event: eventPlanOf(status),
    };
    const doubt = `The columns ${quote(time.heading)} and ${quote(status.heading)} look like the time and the status of one outcome.`;
    return { plan, columns: [time, status], doubt };
  });
}

/** Such as days_to_stroke, blank for all who had none. As a number it would describe the cases alone. */
function timesWithNoStatus(columns: Column[]): Suspect[] {
  return columns.flatMap((time) => {
    const words = wordsOf(time.heading);
    const isTimeToEvent = words.some((word, at) => isTimeWord(word) && /^(to|until)$/.test(words[at + 1] ?? ""));
    return isTimeToEvent && isNumeric(time) ? ofCasesAlone(time, "the time to an event") : [];
  });
}

/** Dates of the night, of events and of the last contact. */
function datesOfFollowUp(columns: Column[]): Suspect[] {
  const dates = columns.filter((column) => holdsDates(column) && !BIRTH_HEADING.test(column.heading));
  if (dates.length < 2) return [];
  const start = dates.find(marksStart) ?? dates[0];
  const end = dates.find((date) => date !== start && marksEnd(date));
  const span = { start: start.heading, lastSeen: end?.heading ?? null };
  const doubt = `The columns ${dates.map(({ heading }) => quote(heading)).join(", ")} hold dates, which look like follow-up.`;
  const statuses = columns.filter((column) => !dates.includes(column) && looksLikeStatus(column));
  const eventDates = dates.filter((date) => date !== start && date !== end);
  if (eventDates.length > 0) {
    return eventDates.map(({ heading }) => {
      const name = subjectOf(heading) || heading;
      const status = statuses.find((other) => subjectOf(other.heading) === name);
      const plan = { name, ...span, on: heading, ...(status && { event: eventPlanOf(status) }) };
      return { plan, columns: status ? [...dates, status] : dates, doubt };
    });
  }
  const status = statusFor("", statuses);
  if (!status) return [];
  const plan = { name: subjectOf(status.heading) || status.heading, ...span, event: eventPlanOf(status) };
  return [{ plan, columns: [...dates, status], doubt }];
}

/**
 * Where a table gives follow-up as times, its dates, ages and years are taken to be only a record of them.
 * `ageHeading` is that of the age at the night, if the table has one.
 */
export function suspectsAmong(columns: Column[], hasTimedOutcome: boolean, ageHeading?: string): Suspect[] {
  const undated = columns.filter((column) => !holdsDates(column));
  const timed = timesWithStatus(undated.filter((column) => !clockOf(column)));
  const dated = timed.length > 0 || hasTimedOutcome ? timed : datesOfFollowUp(columns);
  const paired = dated.length > 0 || hasTimedOutcome ? dated : agesAndYears(undated, ageHeading);
  const unpaired = columns.filter((column) => !paired.some((suspect) => suspect.columns.includes(column)));
  return [...paired, ...timesWithNoStatus(unpaired)];
}

/** No list of words has every cohort's name for a time. So a status that stands alone beside numbers is remarked on. */
export function untimedStatusWarnings(columns: Column[]): Warning[] {
  const status = columns.find((column) => isOfDeathOrUnnamed(column) && looksLikeStatus(column));
  const numbers = status && columns.filter((column) => !looksLikeStatus(column) && isNumeric(column));
  if (!status || !numbers?.length) return [];
  const names = listed(numbers.map(({ heading }) => quote(heading)));
  const message = `The column ${quote(status.heading)} is studied without a time. If its follow-up is in ${names}, give the two as "time" and "event" in a plan.`;
  return [{ code: "untimed-status", message }];
}

/** Whether a column names people, by its heading or, for labels such as P017 that come again, by its cells. */
export function looksLikeId(column: Column): boolean {
  const filled = column.cells.filter((cell) => !isBlank(cell));
  const count = new Set(filled).size;
  if (count <= 2 || count < LEAST_ID_SHARE * filled.length || !filled.every((cell) => /^[\w-]+(\.0)?$/.test(cell))) {
    return false;
  }
  const words = wordsOf(column.heading);
  const endsInId = /(?<!o|ac|lip|cov|val|flu|rap)id$/.test(words.join(""));
  const namesPerson = /^(mrn|(person|subj(ect)?|participant|pat(ient)?|ppt|case|record)(no|nr|num|number|code|key)?)$/;
  if (endsInId || namesPerson.test(words.join(""))) return true;
  return count >= LEAST_IDS && count < filled.length && filled.every((cell) => /^[a-z]+[-_]?\d+$/i.test(cell));
}
