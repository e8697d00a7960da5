import * as z from "zod";
import { Condition, Weights } from "./model.ts";
import { Sex } from "./vocabulary.ts";

/** What an outcome is, which decides its head: Cox, logistic or linear. */
export const OutcomeKind = z.enum(["time-to-event", "binary", "continuous"]);
export type OutcomeKind = z.infer<typeof OutcomeKind>;

/** How well a head did on people whom it had not seen, and the size of its cohort. */
export const Validation = z.object({
  metric: z.enum(["cIndex", "auroc", "r2"]),
  outOfFold: z.number(),
  interval: z.array(z.number()).length(2).nullable().describe("95%, from a bootstrap over people"),
  baseline: z
    .number()
    .nullable()
    .describe("The same figure for age, sex and any covariates alone. Null if the cohort had none"),
  covariates: z.array(z.string()).optional(),
  nights: z.int(),
  people: z.int(),
  events: z.int().nullable().describe("Nights with the outcome. Null for a continuous one"),
});
export type Validation = z.infer<typeof Validation>;

/** The inputs that every head begins with: age in years, and sex with male as 1. */
export const DEMOGRAPHIC_INPUTS = 2;

/** What a head is told beside age and sex. */
export const Covariate = z.object({
  name: z.string(),
  source: z.enum(["table", "measure"]).describe("A column of the user's, or one of our own figures in features.csv"),
  levels: z.array(z.string()).optional().describe("Of categories. Each but the first is an input of 1 or 0"),
});
export type Covariate = z.infer<typeof Covariate>;

/** A second regression on a head's inputs, for the event that rules the head's own out. */
const CompetingFit = z.object({
  coefficients: z.array(z.number()),
  hazards: z
    .array(
      z.object({ years: z.number().positive(), own: z.number().nonnegative(), competing: z.number().nonnegative() }),
    )
    .describe("Both cumulative hazards at scores of 0, in even steps up to each horizon"),
});

/** A regression, and how well it did. Its score is the intercept plus the sum of coefficient × (input − mean). */
export const HeadFit = z
  .object({
    method: z
      .enum(["embedding", "recalibration"])
      .describe(
        "What follows age, sex and the covariates among the inputs: the night embedding, or the condition's log-hazard",
      ),
    penalty: z.number().nonnegative(),
    intercept: z.number(),
    coefficients: z.array(z.number()).min(DEMOGRAPHIC_INPUTS + 1),
    means: z.array(z.number()),
    deviations: z.array(z.number().nonnegative()).describe("0 for an input that did not vary, and is not used"),
    baselineHazard: z
      .array(z.object({ years: z.number().positive(), cumulative: z.number().nonnegative() }))
      .describe("Breslow's, at a score of 0, for each horizon that the follow-up supports"),
    competing: CompetingFit.optional(),
    reach: z
      .object({ distance: z.number().nonnegative(), score: z.number().nonnegative() })
      .optional()
      .describe("How far from the mean the model's inputs, and their part of the score, may lie for a probability"),
    validation: Validation,
  })
  .refine(({ coefficients, means, deviations, competing }) =>
    [means, deviations, competing?.coefficients ?? means].every(({ length }) => length === coefficients.length),
  );
export type HeadFit = z.infer<typeof HeadFit>;

/** What predicts one outcome. */
export const Head = HeadFit.safeExtend({
  name: z.string(),
  kind: OutcomeKind,
  condition: Condition.pick({ index: true, phecode: true, name: true }).nullable(),
  onlySex: Sex.nullable().describe("The only sex that can have the outcome"),
  positive: z.string().nullable().describe("Of a binary outcome's two values, the one that is predicted"),
  scoreKnew: z.array(z.enum(["age", "sex"])).describe("What the model was told when it scored the cohort"),
  covariates: z.array(Covariate).optional(),
  fallback: HeadFit.optional().describe(
    "Beside a recalibration, a fit to the embedding, for a night whose log-hazard does not compare with the cohort's",
  ),
});
export type Head = z.infer<typeof Head>;

/** What `sleepgate heads fit` writes. It holds figures of the whole cohort, and no person's row. */
export const HeadsFile = z.object({
  format: z.literal("sleepgate-heads"),
  version: z.literal([1, 2]).describe("2 with covariates or competing risks, which a reader of 1 would pass over"),
  modelId: z.string(),
  weights: Weights,
  heads: z.array(Head).min(1),
});
export type HeadsFile = z.infer<typeof HeadsFile>;

/** What one head says of one night. */
export const HeadScore = z.object({
  name: z.string(),
  kind: OutcomeKind,
  score: z
    .number()
    .nullable()
    .describe("A log-hazard against the cohort's mean night, log-odds, or the predicted value. If null, see `notes`"),
  risks: z
    .array(z.object({ years: z.number(), probability: z.number() }))
    .describe("Of a time-to-event outcome, by each horizon"),
  competing: z.boolean().optional().describe("The risks are cumulative incidences, which allow for a competing event"),
  probability: z.number().optional().describe("That a binary outcome has the value `positive`"),
  positive: z.string().optional(),
  validation: Validation,
  notes: z.array(z.string()).describe("Why a figure is missing, or is less sure for this night"),
});
export type HeadScore = z.infer<typeof HeadScore>;
