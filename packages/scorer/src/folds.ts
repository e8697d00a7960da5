import { seededRandom } from "@sleepgate/edf-core";
import { splitByPerson } from "@sleepgate/stats";

/** Anything that belongs to a person, who is known by a number. */
export interface Personal {
  person: number;
}

export interface Fold<Item> {
  train: Item[];
  test: Item[];
}

const SEED = 1;
const INNER_FOLDS = 3;

export const peopleIn = (items: Personal[]): number[] => [...new Set(items.map(({ person }) => person))];

/** Each person is tested once, and is never on both sides. The same people always give the same folds. */
export function foldsOf<Item extends Personal>(items: Item[], count: number): Fold<Item>[] {
  const people = items.map(({ person }) => person);
  return splitByPerson(people, null, count, seededRandom(SEED)).map(({ train, test }) => ({
    train: train.map((row) => items[row]),
    test: test.map((row) => items[row]),
  }));
}

/** For choosing a penalty among the nights that are learnt from. One person can only be tried on their own nights. */
export function innerFoldsOf<Item extends Personal>(items: Item[]): Fold<Item>[] {
  return peopleIn(items).length > 1 ? foldsOf(items, INNER_FOLDS) : [{ train: items, test: items }];
}

/** All the items, or as many as may be, spread evenly over the list. */
export function atMost<Item>(most: number, items: Item[]): Item[] {
  if (items.length <= most) return items;
  return Array.from({ length: most }, (_, i) => items[Math.floor((i * items.length) / most)]);
}
