// What the lone columns of a table with no plan could be, other than an outcome each.
import { isBlank, quote, unitOfWord, wordsOf } from "@sleepgate/tables";
import type { EventPlan, OutcomePlan } from "../plan/plan.ts";
import { answerOf, isNumeric } from "./cells.ts";
import { type Column, codesIn, distinctCodes } from "./column.ts";
import { holdsDates } from "./dates.ts";
import { unitInHeading } from "./units.ts";

/** Columns that together look like one time-to-event outcome. */
export interface Suspect {
  plan: OutcomePlan;
  columns: Column[];
  doubt: string;
}

const TIME_WORD =
  /^(t|tt|tte|fu|fup|follow|followup|surv|survival|duration|censdate|permth|aval|temps|tiempo|tempo)$|(time|zeit)$/;
const DATE_WORD = /^(date|dt|datum)$/;
const STATUS_WORD =
  /^(status|stat|fustat|mortstat|events?|outcome|cnsr|cens|censor|censored|vital|ind|indicator|flag|ereignis|statut|estado|evento)$/;
const FILLER_WORD = /^(to|until|in|of|up|at|is|any|had|total)$/;
const DEATH_WORD = /^(dead|died|deceased|dth|mortality)$/;
/** Under such a heading, 1 is as likely to mean that there was no event. */
const REVERSED_HEADING = /cens|cnsr|vital|alive|surviv/i;
const MOST_STATUS_CODES = 4;
const START_HEADING = /psg|sleep|study|start|base|night|visit|enrol|index|entry|record|exam/i;
const END_HEADING = /last|contact|cens|follow|end|exit|seen|fu\b/i;
const BIRTH_HEADING = /birth|born|dob/i;
/** People are many, so a column that names them has a new value in at least this share of its cells. */
const LEAST_ID_SHARE = 0.2;
const LEAST_IDS = 10;
/** More blanks than this are seldom left by chance. */
const LEAST_BLANK_SHARE = 0.2;

const isTimeWord = (word: string): boolean => TIME_WORD.test(word) || (word.length > 1 && !!unitOfWord(word));

/** What is left of a heading without the words for a time or a status: "stroke" of both days_to_stroke and stroke_ind. */
function subjectOf(heading: string): string {
  return wordsOf(heading.replace(/[([].*[)\]]/, ""))
    .map((word) => word.replace(/(time|zeit)$/, "").replace(DEATH_WORD, "death"))
    .filter((word) => !isTimeWord(word) && ![DATE_WORD, STATUS_WORD, FILLER_WORD].some((kind) => kind.test(word)))
    .join("");
}

function looksLikeStatus(column: Column): boolean {
  const count = distinctCodes(codesIn(column)).length;
  const isNamedSo = wordsOf(column.heading).some((word) => STATUS_WORD.test(word) || /^death|^dead/.test(word));
  return count > 0 && count <= (isNamedSo ? MOST_STATUS_CODES : 2);
}

/** The status whose subject is the heading's, or else begins it or is begun by it, as with dtime and death. */
function statusFor(heading: string, statuses: Column[]): Column | undefined {
  const subject = subjectOf(heading);
  const related = statuses.filter((status) => {
    const other = subjectOf(status.heading);
    return other.startsWith(subject) || subject.startsWith(other);
  });
  return (
    related.find((status) => subjectOf(status.heading) === subject) ??
    related.find((status) => subjectOf(status.heading) === "death") ??
    related[0]
  );
}

function eventPlanOf(status: Column): EventPlan {
  const codes = distinctCodes(codesIn(status));
  const areAnswers = codes.every((code) => !Number.isNaN(answerOf(code)));
  const isReversible = REVERSED_HEADING.test(status.heading) && codes.every((code) => code === "0" || code === "1");
  return areAnswers && !isReversible ? { column: status.heading } : { column: status.heading, is: null };
}

/** Such as R's time and status, which apart would be two outcomes that mean nothing. */
function timesWithStatus(columns: Column[]): Suspect[] {
  const isTime = (column: Column): boolean => wordsOf(column.heading).some(isTimeWord) && isNumeric(column);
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
    if (!isTimeToEvent || !isNumeric(time)) return [];
    if (time.cells.filter(isBlank).length < LEAST_BLANK_SHARE * time.cells.length) return [];
    const plan = { name: time.heading, column: time.heading };
    const doubt = `The column ${quote(time.heading)} looks like the time to an event, blank for those who had none. Without a status and their follow-up, it is only a number that describes the cases.`;
    return { plan, columns: [time], doubt };
  });
}

/** Dates of the night, of events and of the last contact. */
function datesOfFollowUp(columns: Column[]): Suspect[] {
  const dates = columns.filter((column) => holdsDates(column) && !BIRTH_HEADING.test(column.heading));
  if (dates.length < 2) return [];
  const isEnd = ({ heading }: Column): boolean => END_HEADING.test(heading);
  const start = dates.find((date) => START_HEADING.test(date.heading) && !isEnd(date)) ?? dates[0];
  const end = dates.find((date) => date !== start && isEnd(date));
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

/** Where a table gives follow-up as times, its dates are taken to be only a record of them. */
export function suspectsAmong(columns: Column[], hasTimedOutcome: boolean): Suspect[] {
  const timed = timesWithStatus(columns.filter((column) => !holdsDates(column)));
  const paired = timed.length > 0 || hasTimedOutcome ? timed : datesOfFollowUp(columns);
  const unpaired = columns.filter((column) => !paired.some((suspect) => suspect.columns.includes(column)));
  return [...paired, ...timesWithNoStatus(unpaired)];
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
