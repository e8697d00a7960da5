import * as z from "zod";
import { EventValidation, StagingValidation } from "./learned.ts";
import { Weights } from "./model.ts";
import { MODALITIES, Modality, STAGES } from "./vocabulary.ts";

/** A score is the intercept plus the sum of coefficient × input. */
const Formula = z.object({ intercept: z.number(), coefficients: z.array(z.number()) });

/** A formula for W, N1, N2, N3 and REM. It is null for a stage that the lab never scored. */
export const StageFormulas = z
  .array(Formula.nullable())
  .length(STAGES.length)
  .refine((formulas) => formulas.some(Boolean));
export type StageFormulas = z.infer<typeof StageFormulas>;

/** What tells of an epoch's stage: a modality's embedding, or the model's own probabilities. */
export const StageSource = z.enum([...MODALITIES, "model"]);
export type StageSource = z.infer<typeof StageSource>;

/** Weighs the sources' odds for nights that have one set of modalities. */
export const Blend = z.object({
  modalities: z.array(Modality),
  sources: z.array(StageSource),
  formulas: StageFormulas,
  kappa: z.number().describe("With these modalities alone, on the nights that the blend was fitted to"),
});
export type Blend = z.infer<typeof Blend>;

/** Stages in two steps: each source gives its own odds, and a blend weighs those of an epoch and its neighbours. */
export const Stager = z.object({
  discriminants: z.partialRecord(StageSource, z.object({ penalty: z.number(), formulas: StageFormulas })),
  blends: z.array(Blend).describe("One for each set of modalities that a night may have"),
});
export type Stager = z.infer<typeof Stager>;

/** What one feature adds to a second's log-odds: straight lines between the knots, and level beyond them. */
export const FeatureCurve = z
  .object({
    feature: z.string(),
    knots: z.array(z.number()).min(2),
    values: z.array(z.number()).describe("At the knots. A feature that is missing adds 0, which is the mean"),
  })
  .refine(({ knots, values }) => knots.length === values.length)
  .refine(({ knots }) => knots.every((knot, i) => i === 0 || knot > knots[i - 1]));
export type FeatureCurve = z.infer<typeof FeatureCurve>;

/** Finds one kind of event, where the smoothed probability of its seconds passes the threshold. */
export const Detector = z.object({
  penalty: z.number(),
  intercept: z.number(),
  curves: z.array(FeatureCurve),
  threshold: z.number().min(0).max(1),
});
export type Detector = z.infer<typeof Detector>;

/** For each kind of sensor, the fewest and the most that a night had, of those that were learnt from. */
export const SensorRanges = z.record(z.string(), z.object({ least: z.int(), most: z.int() }));
export type SensorRanges = z.infer<typeof SensorRanges>;

const EventPart = Detector.extend({ sensors: SensorRanges, validation: EventValidation });

/** What `sleepgate scorer fit` writes. It holds figures of all the nights together: no signal, and no person's row. */
export const ScorerFile = z.object({
  format: z.literal("sleepgate-scorer"),
  version: z.literal(1),
  modelId: z.string().nullable().describe("The model whose embeddings the stages need. Null with --model none"),
  weights: Weights.nullable(),
  staging: Stager.extend({ sensors: SensorRanges, validation: StagingValidation }).nullable(),
  breathing: EventPart.nullable(),
  arousals: EventPart.nullable(),
});
export type ScorerFile = z.infer<typeof ScorerFile>;
