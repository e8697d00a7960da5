import type { Numbers } from "./summaries.ts";

/** Where the draws come from. A seeded one makes them repeatable. */
interface Random {
  /** In [0, 1). */
  uniform(): number;
}

/** Numbers each distinct value from 0, in the order in which they first appear. */
function renumber(people: Numbers): { personOf: Int32Array; count: number } {
  const numbers = new Map<number, number>();
  const personOf = new Int32Array(people.length).map((_, row) => {
    if (!numbers.has(people[row])) numbers.set(people[row], numbers.size);
    return numbers.get(people[row]) ?? 0;
  });
  return { personOf, count: numbers.size };
}

/** The rows to learn from, and the rows to test on. */
export interface Split {
  train: number[];
  test: number[];
}

/**
 * Splits for cross-validation, in which all the rows of one person fall on one side. People with an event are dealt
 * out evenly, so that every fold has some.
 */
export function splitByPerson(people: Numbers, events: Numbers | null, folds: number, random: Random): Split[] {
  const { personOf, count } = renumber(people);
  const queue = Array.from({ length: count }, (_, person) => ({ person, hasEvent: 0, draw: random.uniform() }));
  for (const [row, person] of personOf.entries()) queue[person].hasEvent ||= events?.[row] ?? 0;
  queue.sort((a, b) => a.hasEvent - b.hasEvent || a.draw - b.draw);
  const foldOf = new Int32Array(count);
  for (const [place, { person }] of queue.entries()) foldOf[person] = place % folds;

  return Array.from({ length: Math.min(folds, count) }, (_, fold) => {
    const split: Split = { train: [], test: [] };
    for (let row = 0; row < personOf.length; row++) split[foldOf[personOf[row]] === fold ? "test" : "train"].push(row);
    return split;
  });
}

/**
 * Draws people with replacement, and yields how often each row is then counted. The array is reused from one
 * resample to the next.
 */
export function* resamplePeople(people: Numbers, resamples: number, random: Random): Generator<Int32Array> {
  const { personOf, count } = renumber(people);
  const draws = new Int32Array(count);
  const counts = new Int32Array(people.length);
  for (let resample = 0; resample < resamples; resample++) {
    draws.fill(0);
    for (let i = 0; i < count; i++) draws[Math.floor(random.uniform() * count)]++;
    for (let row = 0; row < counts.length; row++) counts[row] = draws[personOf[row]];
    yield counts;
  }
}

/** A bootstrap whose figure is undefined in more of its resamples than this says little about it. */
const MOST_UNDEFINED_SHARE = 0.05;
const TAIL_SHARE = 0.025;

/** The middle 95% of a figure's resampled values, or null when too many of them are undefined. */
export function percentileInterval(resampled: number[]): [lower: number, upper: number] | null {
  const defined = Float64Array.from(resampled.filter(Number.isFinite)).sort();
  if (defined.length === 0 || defined.length < (1 - MOST_UNDEFINED_SHARE) * resampled.length) return null;
  const beyond = Math.max(0, Math.floor(TAIL_SHARE * (defined.length + 1)) - 1);
  return [defined[beyond], defined[defined.length - 1 - beyond]];
}
