import { tabulate } from "@sleepgate/stats";
import { isBlank } from "@sleepgate/tables";
import { codeKeys } from "../codes.ts";
import type { Codes, EventPlan } from "../plan/plan.ts";
import { answerOf } from "./cells.ts";
import { type Column, codesIn, distinctCodes, spelt } from "./column.ts";
import { refuseMissingCodes } from "./missing-codes.ts";

/** How each night's follow-up ended. Where that is unknown, `events` has NaN. */
export interface Endings {
  events: Float64Array;
  competing?: Float64Array;
  /** With the codes that were found. */
  plan: EventPlan;
}

/** Whether a heading explains its codes the other way round from the usual, as "death_event (0 = dead)" does. */
function isReversed(heading: string): boolean {
  const meanings = [...heading.matchAll(/([\p{L}\d]+)\s*[=:]\s*([\p{L}\d]+)/gu)];
  return meanings.some(([, code, meaning]) => answerOf(code) + answerOf(meaning) === 1);
}

function unclearEvent(column: Column): Error {
  const first = column.cells.findIndex((cell) => !isBlank(cell));
  return column.refuse(first, `It is not clear which value is the event. Give that as "is" in the plan.`);
}

/** 1 and 0, or words such as yes and no, which need no plan. */
function fromAnswers(column: Column): Endings {
  if (isReversed(column.heading)) throw unclearEvent(column);
  const events = tabulate(column.cells.length, (night) => {
    const answer = answerOf(column.cells[night]);
    if (!Number.isNaN(answer) || isBlank(column.cells[night])) return answer;
    const remedy = `Write 1 for an event and 0 for none, or give the event's code as "is" in a plan`;
    throw column.refuse(night, `${remedy}: programs read other codes in different ways.`);
  });
  const codes = distinctCodes(codesIn(column));
  function codesFor(answer: number): Codes {
    const found = codes.filter((code) => answerOf(code) === answer);
    return found.length > 0 ? spelt(column, found) : answer;
  }
  return { events, plan: { column: column.heading, is: codesFor(1), censored: codesFor(0) } };
}

/** Reads a column of codes for the event, for a competing one and for censoring. */
export function endingsIn(column: Column, plan: EventPlan, suspectsCodes: boolean): Endings {
  if (plan.is === null) throw unclearEvent(column);
  if ([plan.is, plan.competing, plan.censored].every((codes) => codes === undefined)) return fromAnswers(column);

  const codes = codesIn(column);
  const present = distinctCodes(codes);
  const { is = 1 } = plan;
  const eventCodes = codeKeys(is);
  const competingCodes = codeKeys(plan.competing);
  const others = present.filter((code) => !eventCodes.has(code) && !competingCodes.has(code));
  const { censored = spelt(column, others) } = plan;
  const censoredCodes = codeKeys(censored);
  const refuse = (code: string, remedy: string): Error => column.refuse(codes.indexOf(code), remedy);

  const meaningsOf = (code: string): number =>
    [eventCodes, competingCodes, censoredCodes].filter((meaning) => meaning.has(code)).length;
  const unclear = present.find((code) => meaningsOf(code) !== 1);
  if (unclear)
    throw refuse(unclear, `List it under just one of "is", "competing", "censored" and "missing" in the plan.`);
  if (plan.censored === undefined && others.length > 1) {
    if (!present.some((code) => eventCodes.has(code))) {
      throw refuse(others[0], `No cell there has the plan's code for the event, ${JSON.stringify(is)}. Correct "is".`);
    }
    const numbers = tabulate(codes.length, (night) => Number(codes[night] || Number.NaN));
    if (suspectsCodes) refuseMissingCodes(column, numbers, "value");
  }

  const flagsOf = (meaning: Set<string>): Float64Array =>
    tabulate(codes.length, (night) => Number(meaning.has(codes[night])));
  return {
    events: flagsOf(eventCodes).map((event, night) => (meaningsOf(codes[night]) > 0 ? event : Number.NaN)),
    competing: plan.competing === undefined ? undefined : flagsOf(competingCodes),
    plan: { ...plan, column: column.heading, is, censored },
  };
}
