import { type Target, tabulate } from "@sleepgate/stats";
import { isBlank } from "@sleepgate/tables";
import type { TimeUnit } from "../options.ts";
import { answerOf, eventsIn, isNumeric, numbersIn, yearsIn } from "./cells.ts";
import type { Column } from "./match.ts";

/** One outcome, with a value for each night. A missing one is NaN. */
export interface Outcome {
  name: string;
  target: Target;
  /** Of a binary outcome's two values, the one that counts as the event. */
  positive: string | null;
}

/** An outcome that is read only when its turn comes, since a table may have a thousand. */
export interface OutcomeColumn {
  name: string;
  /** It holds words that are neither numbers nor two answers, as a column of remarks does. */
  isText?: boolean;
  read(): Outcome;
}

/** From a pair of columns. */
export function timeToEvent(name: string, times: Column, events: Column, unit: TimeUnit): Outcome {
  const target: Target = { kind: "time-to-event", times: yearsIn(times, unit), events: eventsIn(events) };
  return { name, target, positive: null };
}

function binary(name: string, events: Float64Array, positive: string): Outcome {
  return { name, target: { kind: "binary", events }, positive };
}

/** Of two numbers, the greater is the event. A column of nothing but 0, or of 1, is binary too. */
function fromNumbers(name: string, column: Column): Outcome {
  const values = numbersIn(column);
  const distinct = [...new Set(values)].filter((value) => !Number.isNaN(value));
  const areAnswers = distinct.every((value) => value === 0 || value === 1);
  if (!areAnswers && distinct.length !== 2) return { name, target: { kind: "continuous", values }, positive: null };
  const positive = areAnswers ? 1 : Math.max(...distinct);
  const events = values.map((value) => (Number.isNaN(value) ? value : Number(value === positive)));
  return binary(name, events, String(positive));
}

/** Of two words that are not a yes and a no, the later in the alphabet is the event, as in R. */
function fromWords(name: string, { cells }: Column): Outcome | null {
  const filled = cells.filter((cell) => !isBlank(cell));
  if (filled.every((cell) => !Number.isNaN(answerOf(cell)))) {
    const events = tabulate(cells.length, (night) => answerOf(cells[night]));
    return binary(name, events, filled.find((cell) => answerOf(cell) === 1) ?? "1");
  }
  const words = [...new Set(filled.map((cell) => cell.toLowerCase()))].sort();
  if (words.length !== 2) return null;
  const [earlier, later] = words;
  const positive = answerOf(earlier) === 1 || answerOf(later) === 0 ? earlier : later;
  const eventOf = (cell: string): number => (isBlank(cell) ? Number.NaN : Number(cell.toLowerCase() === positive));
  return binary(
    name,
    tabulate(cells.length, (night) => eventOf(cells[night])),
    positive,
  );
}

/** A lone column is binary if it has two values, and continuous if it has more numbers. */
export function loneOutcome(column: Column): OutcomeColumn {
  const name = column.heading;
  if (isNumeric(column)) return { name, read: () => fromNumbers(name, column) };
  const outcome = fromWords(name, column);
  return {
    name,
    isText: outcome === null,
    read() {
      if (outcome) return outcome;
      const first = column.cells.findIndex((cell) => !isBlank(cell));
      throw column.refuse(first, "An outcome needs numbers, or two values such as yes and no.");
    },
  };
}
