import { seededRandom } from "@sleepgate/edf-core";
import { sum } from "@sleepgate/psg";
import type { Personal } from "../folds.ts";
import type { EventKind, Features } from "./kind.ts";
import { type EventLesson, secondsIn } from "./lesson.ts";

/** Neighbouring seconds say much the same, and a detector has under a hundred coefficients. */
const MOST_SECONDS = { inside: 4000, outside: 6000 };
const SEED = 1;

/** One second that is learnt from. */
export interface Example extends Personal {
  isEvent: number;
  /** In the order of the kind's knots. */
  values: number[];
}

/**
 * Draws seconds from all the nights. Those inside events are rarer, and so are drawn more often. That shifts every
 * probability alike, which the threshold makes up for.
 */
export function drawExamples(lessons: EventLesson[], kind: EventKind): Example[] {
  const inside = sum(lessons.map(({ marks, basis }) => sum(secondsIn(marks, basis, kind))));
  const outside = sum(lessons.map(({ basis }) => sum(basis.seconds))) - inside;
  const chances = [MOST_SECONDS.outside / Math.max(1, outside), MOST_SECONDS.inside / inside];
  const random = seededRandom(SEED);
  return lessons.flatMap(({ person, marks, basis, features }) => {
    const labels = secondsIn(marks, basis, kind);
    const all = features();
    const traces = Object.keys(kind.knots).map((name) => all[name]);
    const examples: Example[] = [];
    for (let second = 0; second < labels.length; second++) {
      if (!basis.seconds[second] || random.uniform() >= chances[labels[second]]) continue;
      examples.push({ person, isEvent: labels[second], values: traces.map((trace) => trace[second]) });
    }
    return examples;
  });
}

export function featuresOfExamples(examples: Example[], { knots }: EventKind): Features {
  const names = Object.keys(knots);
  const columns = names.map(() => new Float32Array(examples.length));
  for (const [row, { values }] of examples.entries()) {
    for (let i = 0; i < values.length; i++) columns[i][row] = values[i];
  }
  return Object.fromEntries(names.map((name, i) => [name, columns[i]]));
}
