import {
  type Blend,
  MODALITIES,
  type Modality,
  STAGES,
  type StageFormulas,
  type Stager,
  type StageSource,
} from "@sleepgate/schemas";
import { pick, ridgePath } from "@sleepgate/stats";
import { atMost } from "../folds.ts";
import { confusionOf, pooled } from "./confusion.ts";
import { type HeldOut, learnDiscriminants } from "./discriminants.ts";
import { labelledEpochs, type StagingLesson } from "./lesson.ts";
import { blendInputs, blendScores } from "./stage.ts";

/** A blend has some twenty coefficients, which more epochs would not change. */
const MOST_BLEND_EPOCHS = 6000;
/** Just enough to keep the coefficients finite where the stages can be told apart without fault. */
const BLEND_PENALTY = 3;
const TOLERANCE = 1e-3;

/** Every set of modalities that a night may have. */
export const EVERY_MONTAGE: Modality[][] = Array.from({ length: 2 ** MODALITIES.length - 1 }, (_, set) =>
  MODALITIES.filter((_modality, bit) => (set + 1) & (1 << bit)),
);

/** For each stage, a logistic regression of it against the others. */
function learnBlend(heldOut: HeldOut[], sources: StageSource[]): StageFormulas {
  const nights = heldOut.map((night) => ({
    ...night,
    epochs: atMost(Math.ceil(MOST_BLEND_EPOCHS / heldOut.length), labelledEpochs(night.labels)),
  }));
  const scored = nights.flatMap(({ labels, epochs }) => epochs.map((epoch) => labels[epoch]));
  return STAGES.map((_, stage) => {
    if (!scored.includes(stage)) return null;
    const byNight = nights.map(({ odds, labels, epochs }) =>
      blendInputs(odds, sources, stage, labels.length).map((column) => pick(column, epochs)),
    );
    const columns = byNight[0].map((_, column) => byNight.flatMap((inputs) => [...inputs[column]]));
    const fit = ridgePath(columns, { kind: "binary", events: scored.map((own) => Number(own === stage)) }, TOLERANCE);
    const { intercept, coefficients } = fit(columns.map(() => BLEND_PENALTY));
    return { intercept, coefficients };
  });
}

function kappaOf(blend: Omit<Blend, "kappa">, heldOut: HeldOut[]): number {
  const confusions = heldOut
    .filter(({ odds }) => blend.modalities.some((modality) => odds[modality]))
    .map(({ labels, odds }) => {
      const scores = blendScores(blend, odds, labels.length);
      const staged = labels.map((_, epoch) => {
        const own = scores.map((ofStage) => ofStage[epoch]);
        return own.indexOf(Math.max(...own));
      });
      return confusionOf(labels, staged);
    });
  return pooled(confusions)?.kappa ?? 0;
}

/** A stager for nights that have any of these sets of modalities. `larger` gives the penalties, if it is there. */
export function learnStager(lessons: StagingLesson[], montages: Modality[][], larger?: Stager): Stager {
  const { discriminants, heldOut } = learnDiscriminants(lessons, larger?.discriminants);
  const learntOf = (modalities: Modality[]): Modality[] => modalities.filter((modality) => discriminants[modality]);
  const seen = new Set(lessons.map(({ modalities }) => learntOf(modalities).join()));
  const wanted = new Map(montages.map(learntOf).map((modalities) => [modalities.join(), modalities]));
  wanted.delete("");
  const blends = [...wanted].map(([key, modalities]) => {
    // The model's own stages change when a modality goes, and how is known only for the sets that were seen.
    const sources: StageSource[] = seen.has(key) ? [...modalities, "model"] : modalities;
    const blend = { modalities, sources, formulas: learnBlend(heldOut, sources) };
    return { ...blend, kappa: kappaOf(blend, heldOut) };
  });
  return { discriminants, blends };
}
