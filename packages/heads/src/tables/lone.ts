import type { Warning } from "@sleepgate/schemas";
import { isBlank, quote } from "@sleepgate/tables";
import type { Codes, LoneOutcome } from "../plan/plan.ts";
import { answerOf, isNumeric, numbersIn } from "./cells.ts";
import { type Column, codesIn, distinctCodes, spelt } from "./column.ts";
import { endingsIn } from "./events.ts";
import { refuseMissingCodes } from "./missing-codes.ts";
import type { Outcome, Source } from "./outcome.ts";

/** Classes are numbered with single digits, and there are seldom more of them than this. */
const MOST_CLASSES = 7;
/** With fewer nights to each value, the values are few only because the nights are. */
const LEAST_NIGHTS_PER_CLASS = 3;

/** A warning if the numbers may stand for classes, which a regression would take for amounts. */
export function classCodeWarnings(heading: string, values: Float64Array, remedy: string): Warning[] {
  const known = values.filter(Number.isFinite);
  const codes = [...new Set(known)].sort((a, b) => a - b);
  const areFew = codes.length > 2 && codes.length <= Math.min(MOST_CLASSES, known.length / LEAST_NIGHTS_PER_CLASS);
  if (!areFew || !codes.every((code) => Number.isInteger(code) && Math.abs(code) < 10)) return [];
  const message = `The column ${quote(heading)} holds only ${codes.join(", ")}, and is fitted as a number. If those are codes for classes, ${remedy}`;
  return [{ code: "class-codes", message }];
}

/**
 * The codes that count as the event, or null if the column is not binary. It is the one that means yes, or else the
 * greater number or the later word in the alphabet, as in R.
 */
export function positiveCodes(column: Column): string[] | null {
  const codes = distinctCodes(codesIn(column));
  const yeses = codes.filter((code) => answerOf(code) === 1);
  if (codes.every((code) => !Number.isNaN(answerOf(code)))) return yeses.length > 0 ? yeses : ["1"];
  if (codes.length !== 2) return null;
  const [earlier, later] = codes;
  const meansNo = answerOf(later) === 0 || later === "none";
  return [!isNumeric(column) && (answerOf(earlier) === 1 || meansNo) ? earlier : later];
}

function binary(column: Column, plan: LoneOutcome, is: Codes, suspectsCodes: boolean): Outcome {
  const { events } = endingsIn(column, { column: column.heading, is }, suspectsCodes);
  return {
    name: plan.name,
    target: { kind: "binary", events },
    positive: [is].flat().join(" or "),
    plan: { ...plan, column: column.heading, kind: "binary", is },
    warnings: [],
  };
}

/** Of 1 and 2, either may mean yes. The wrong one turns a condition's own score upside down. */
function guessedEventWarnings(column: Column, { positive }: Outcome): Warning[] {
  const codes = distinctCodes(codesIn(column));
  const saysWhich = codes.includes("0") || codes.some((code) => code !== "1" && !Number.isNaN(answerOf(code)));
  if (saysWhich || codes.length < 2 || codes.includes("none")) return [];
  const message = `In ${quote(column.heading)}, ${quote(positive ?? "")} was taken for the event. If it is the other value, give that as "is" in a plan.`;
  return [{ code: "guessed-event", message }];
}

/** A lone column is binary if it has two values, and continuous if it has more numbers, unless the plan says. */
export function loneOutcome(plan: LoneOutcome, { columnNamed, suspectsCodes }: Source): Outcome {
  const { name, kind } = plan;
  const column = columnNamed(plan.column ?? name);
  const refuse = (remedy: string): Error =>
    column.refuse(
      column.cells.findIndex((cell) => !isBlank(cell)),
      remedy,
    );
  if (plan.is !== undefined) {
    if (kind === "continuous") throw refuse(`A continuous outcome has no event. Remove its "is" from the plan.`);
    return binary(column, plan, plan.is, suspectsCodes);
  }
  const values = isNumeric(column) || kind === "continuous" ? numbersIn(column) : null;
  if (values && suspectsCodes) refuseMissingCodes(column, values, "value");
  const positive = kind === "continuous" ? null : positiveCodes(column);
  if (positive) {
    const outcome = binary(column, plan, spelt(column, positive), suspectsCodes);
    return { ...outcome, warnings: guessedEventWarnings(column, outcome) };
  }
  if (!values || kind === "binary") {
    throw refuse(`An outcome needs numbers, or two values such as yes and no, or a plan that gives the event as "is".`);
  }
  const remedy = `give the one that matters as "is" in a plan.`;
  return {
    name,
    target: { kind: "continuous", values },
    positive: null,
    plan: { ...plan, column: column.heading, kind: "continuous" },
    warnings: kind ? [] : classCodeWarnings(column.heading, values, remedy),
  };
}
