import { seededRandom } from "@sleepgate/edf-core";
import { nightOf, type Row, type TestNight } from "./cohort.fixture.ts";

const PEOPLE = 200;
const EVENTS = 40;
const WIDTH = 8;

interface Planted {
  count: number;
  seed: number;
  /** The log-hazard for each standard deviation of age. */
  ageEffect: number;
  /** The same for the part of an outcome's score that is not age. */
  ownEffect(outcome: number): number;
  /** False leaves a fit only the embedding, which is noise. */
  hasScores?: boolean;
}

/** A cohort whose outcomes each have 40 events. Where age matters, a score holds it too, as the model's do. */
export function manyOutcomes({ count, seed, ageEffect, ownEffect, hasScores = true }: Planted): [TestNight[], Row[]] {
  const random = seededRandom(seed);
  const noise = (length: number): number[] => Array.from({ length }, () => random.noise());
  const names = Array.from({ length: count }, (_, outcome) => `outcome ${outcome}`);
  const people = noise(PEOPLE).map((age) => ({ age, own: noise(count) }));
  const nights = people.map(({ age, own }, index) => {
    const scores = hasScores ? names.map((name, outcome) => [name, 5 * ageEffect * age + own[outcome]]) : [];
    const sex = random.uniform() < 0.5 ? "male" : "female";
    const facts = { age: 60 + 10 * age, embedding: noise(WIDTH), scores: Object.fromEntries(scores) };
    return nightOf(`n${index}`, { ...facts, sex });
  });

  const rows = nights.map(({ id }): Row => ({ id }));
  for (const [outcome, name] of names.entries()) {
    const hazards = people.map(({ age, own }) => 0.05 * Math.exp(ageEffect * age + ownEffect(outcome) * own[outcome]));
    const times = hazards.map((hazard) => 0.001 - Math.log(1 - random.uniform()) / hazard);
    const end = times.toSorted((a, b) => a - b)[EVENTS - 1];
    for (const [index, time] of times.entries()) {
      rows[index][`${name}_time`] = Math.min(time, end);
      rows[index][`${name}_event`] = Number(time <= end);
    }
  }
  return [nights, rows];
}
