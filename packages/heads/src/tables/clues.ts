// What a column's heading and cells suggest of its part in a time-to-event outcome.
import { isBlank, quote, unitOfWord, wordsOf } from "@sleepgate/tables";
import type { EventPlan, OutcomePlan } from "../plan/plan.ts";
import { answerOf } from "./cells.ts";
import { type Column, codesIn, distinctCodes } from "./column.ts";
import { timeWordsOf } from "./units.ts";

/** Columns that together look like one time-to-event outcome. */
export interface Suspect {
  plan: OutcomePlan;
  columns: Column[];
  doubt: string;
}

const TIME_WORD =
  /^(t|tt|tte|fu|fup|follow|followup|surv|survival|duration|censdate|permth|lenfol|aval|temps|tiempo|tempo)$|(time|zeit)$/;
const MOMENT_WORD = /^(date|dt|datum|age)$/;
const STATUS_WORD =
  /^(status|stat|fu?stat|mortstat|events?|outcome|cnsr|cens|censor|censored|vital|ind|indicator|flag|ereignis|statut|estado|evento)$/;
const FILLER_WORD = /^(to|until|in|of|up|at|is|any|had|total|person|p|obs)$/;
const DEATH_WORD = /^(dead|died|deceased|dth|mortality|verstorben)$/;
/** Under such a heading, 1 is as likely to mean that there was no event. */
const REVERSED_HEADING = /cens|cnsr|vital|alive|surviv/i;
const MOST_STATUS_CODES = 4;
const START_HEADING = /psg|sleep|study|start|base|night|visit|enrol|index|entry|record|exam/i;
const END_HEADING = /last|contact|cens|follow|end|exit|seen|fu\b/i;
/** More blanks than this are seldom left by chance. */
const LEAST_BLANK_SHARE = 0.2;

/** Whether its heading speaks of the end of follow-up. */
export const marksEnd = ({ heading }: Column): boolean => END_HEADING.test(heading);

/** Whether its heading speaks of the night, from which follow-up counts. */
export const marksStart = (column: Column): boolean => START_HEADING.test(column.heading) && !marksEnd(column);

export const isTimeWord = (word: string): boolean => TIME_WORD.test(word) || (word.length > 1 && !!unitOfWord(word));

/** What is left of a heading without the words for a time or a status: "stroke" of both days_to_stroke and stroke_ind. */
export function subjectOf(heading: string): string {
  return timeWordsOf(heading.replace(/[([].*[)\]]/, ""))
    .map((word) => word.replace(/(time|zeit)$/, "").replace(DEATH_WORD, "death"))
    .filter((word) => !isTimeWord(word) && ![MOMENT_WORD, STATUS_WORD, FILLER_WORD].some((kind) => kind.test(word)))
    .join("");
}

export function looksLikeStatus(column: Column): boolean {
  const count = distinctCodes(codesIn(column)).length;
  const isNamedSo = wordsOf(column.heading).some((word) => STATUS_WORD.test(word) || /^death|^dead/.test(word));
  return count > 0 && count <= (isNamedSo ? MOST_STATUS_CODES : 2);
}

/** The status whose subject is the heading's, or else begins it or is begun by it, as with dtime and death. */
export function statusFor(heading: string, statuses: Column[]): Column | undefined {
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

export function eventPlanOf(status: Column): EventPlan {
  const codes = distinctCodes(codesIn(status));
  const areAnswers = codes.every((code) => !Number.isNaN(answerOf(code)));
  const isReversible = REVERSED_HEADING.test(status.heading) && codes.every((code) => code === "0" || code === "1");
  return areAnswers && !isReversible ? { column: status.heading } : { column: status.heading, is: null };
}

/** Whether a heading is about death, or about nothing in particular, as a bare "status" is. */
export const isOfDeathOrUnnamed = ({ heading }: Column): boolean => /^(death|)$/.test(subjectOf(heading));

/** A column with many blanks that says when an event came. `what` it looks like goes into the doubt. */
export function ofCasesAlone(column: Column, what: string): Suspect[] {
  const { heading, cells } = column;
  if (cells.filter(isBlank).length < LEAST_BLANK_SHARE * cells.length) return [];
  const doubt = `The column ${quote(heading)} looks like ${what}, blank for those who had none. Without a status and their follow-up, it is only a number that describes the cases.`;
  return [{ plan: { name: heading, column: heading }, columns: [column], doubt }];
}
