import { mean } from "@sleepgate/stats";
import { type Fold, foldsOf, type Personal, peopleIn } from "./folds.ts";

/** How one part is learnt from some nights, and tried on another. */
export interface Learner<Night, Fitted, Outcome> {
  /** `larger` was learnt from these nights and more. Its penalties may be taken over, which saves choosing them. */
  learn(nights: Night[], larger?: Fitted): Fitted;
  test(fitted: Fitted, night: Night): Outcome;
}

/** Every night's outcome, each from a fit that had not seen its person. */
export interface Trial<Outcome> {
  /** How many nights a fit learnt from, on average. */
  nights: number;
  outcomes: Outcome[];
}

/** Told the share of the work that is done. It is awaited, so that the caller can show it, or stop the work. */
export type Report = (share: number) => Promise<void>;

const OUTER_FOLDS = 5;
const MOST_HALVINGS = 4;

/** The nights of a fold's first people. Each fold begins with another person, so that no one decides a whole trial. */
function halved<Night extends Personal>({ train, test }: Fold<Night>, times: number): Night[] {
  const people = peopleIn(train);
  const next = Math.max(
    0,
    people.findIndex((person) => person > test[0].person),
  );
  const inTurn = [...people.slice(next), ...people.slice(0, next)];
  const kept = new Set(inTurn.slice(0, Math.round(people.length / 2 ** times)));
  return train.filter(({ person }) => kept.has(person));
}

/** Cross-validation by person. The first trial learns from all of each fold, and each later one from half as many. */
export async function validate<Night extends Personal, Fitted, Outcome>(
  nights: Night[],
  { learn, test }: Learner<Night, Fitted, Outcome>,
  report: Report,
): Promise<Trial<Outcome>[]> {
  const folds = foldsOf(nights, OUTER_FOLDS);
  const fewestPeople = Math.min(...folds.map(({ train }) => peopleIn(train).length));
  const trialCount = 1 + Math.min(MOST_HALVINGS, Math.floor(Math.log2(fewestPeople)));
  const trials = Array.from({ length: trialCount }, (_, times): Trial<Outcome> => {
    return { nights: mean(folds.map((fold) => halved(fold, times).length)), outcomes: [] };
  });
  for (const [index, fold] of folds.entries()) {
    let whole: Fitted | undefined;
    for (const [times, { outcomes }] of trials.entries()) {
      await report((index + times / trialCount) / folds.length);
      const fitted = learn(halved(fold, times), whole);
      whole ??= fitted;
      outcomes.push(...fold.test.map((night) => test(fitted, night)));
    }
  }
  return trials;
}
