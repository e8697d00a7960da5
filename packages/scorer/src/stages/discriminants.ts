// The first step of a stager: for each source, a discriminant whose penalty is chosen on people whom it has not seen.
import { sum } from "@sleepgate/psg";
import { type Stager, StageSource } from "@sleepgate/schemas";
import { addClassSums, type ClassSums, fitDiscriminant } from "@sleepgate/stats";
import { atMost, innerFoldsOf } from "../folds.ts";
import type { BySource } from "./inputs.ts";
import { labelledEpochs, type StagingLesson } from "./lesson.ts";
import { logistic, type Odds, oddsOf } from "./stage.ts";

/** From the strongest, which wins a tie. */
const PENALTIES = [1, 0.03, 0.001];
/** These are plenty for the few numbers that are chosen on them. The discriminants themselves learn from all. */
const MOST_HELD_OUT_NIGHTS = 18;

/** A night, with what each source says of it when it was not learnt from. */
export interface HeldOut {
  labels: Int8Array;
  odds: BySource<Odds>;
}

function addBySource(left: BySource<ClassSums>, right: BySource<ClassSums>): BySource<ClassSums> {
  const total = { ...left };
  for (const source of StageSource.options) {
    const more = right[source];
    if (more) total[source] = left[source] ? addClassSums(left[source], more) : more;
  }
  return total;
}

function totalSums(lessons: StagingLesson[]): BySource<ClassSums> {
  return lessons.reduce<BySource<ClassSums>>((total, lesson) => addBySource(total, lesson.sums()), {});
}

/** Brier's score: the squared errors of the probabilities. */
function lossOf(odds: Odds, labels: Int8Array): number {
  const epochs = labelledEpochs(labels);
  return sum(odds.map((own, stage) => sum(epochs.map((i) => (logistic(own[i]) - Number(labels[i] === stage)) ** 2))));
}

/** `earlier` gives the penalties, where they are not to be chosen again. */
export function learnDiscriminants(
  lessons: StagingLesson[],
  earlier: Stager["discriminants"] = {},
): { discriminants: Stager["discriminants"]; heldOut: HeldOut[] } {
  const splits = innerFoldsOf(lessons);
  const folds = splits.map(({ train, test }) => ({
    sums: totalSums(train),
    nights: atMost(MOST_HELD_OUT_NIGHTS / splits.length, test).map(({ labels, inputs }) => {
      const held: HeldOut = { labels, odds: {} };
      return { held, inputs: inputs() };
    }),
  }));

  function tryPenalty(source: StageSource, penalty: number) {
    const nights = folds.flatMap(({ sums, nights }) => {
      const formulas = sums[source] && fitDiscriminant(sums[source], penalty);
      return nights.flatMap(({ held, inputs }) =>
        formulas && inputs[source] ? { held, odds: oddsOf(formulas, inputs[source]) } : [],
      );
    });
    return { penalty, nights, loss: sum(nights.map(({ held, odds }) => lossOf(odds, held.labels))) };
  }

  const all = totalSums(lessons);
  const discriminants: Stager["discriminants"] = {};
  for (const source of StageSource.options) {
    if (!all[source]) continue;
    const penalties = earlier[source] ? [earlier[source].penalty] : PENALTIES;
    const [best] = penalties.map((penalty) => tryPenalty(source, penalty)).sort((a, b) => a.loss - b.loss);
    // A modality that only one person has cannot be tried, and so cannot be weighed against the others.
    if (best.nights.length === 0) continue;
    discriminants[source] = { penalty: best.penalty, formulas: fitDiscriminant(all[source], best.penalty) };
    for (const { held, odds } of best.nights) held.odds[source] = odds;
  }
  return { discriminants, heldOut: folds.flatMap(({ nights }) => nights.map(({ held }) => held)) };
}
