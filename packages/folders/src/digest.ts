import { type HeadScore, type Result, Weights } from "@sleepgate/schemas";
import * as z from "zod";

/** What features.csv and index.html need of a night beyond its summary row, so that neither reads result.json. */
export const Digest = z.object({
  model: z.object({ id: z.string(), weights: Weights }).nullable(),
  embedding: z.array(z.number()).nullable(),
  predictions: z.record(z.string(), z.number().nullable()).describe("From heads, under their headings in features.csv"),
  confusion: z.array(z.array(z.number()).length(5)).length(5).nullable(),
  indices: z.object({ own: z.number(), scored: z.number() }).nullable(),
});
export type Digest = z.infer<typeof Digest>;

/** Each figure that heads gave a night, under a heading such as `death_risk_6y`. */
export function predictionColumns(heads: HeadScore[]): Digest["predictions"] {
  const columns: Digest["predictions"] = {};
  for (const { name, score, probability, risks } of heads) {
    columns[`${name}_score`] = score;
    if (probability !== undefined) columns[`${name}_probability`] = probability;
    for (const risk of risks) columns[`${name}_risk_${risk.years}y`] = risk.probability;
  }
  return columns;
}

/** An index per hour of sleep and one per hour of recording differ even when every event agrees. */
function comparableIndices({ breathing, scoredEvents }: Result): Digest["indices"] {
  if (!breathing || !scoredEvents || scoredEvents.eventsPerHour === null) return null;
  // Without SpO2, Sleepgate's index counts apneas alone.
  if (breathing.hypopneasPerHour === null) return null;
  if (breathing.perHourOf !== scoredEvents.perHourOf) return null;
  return { own: breathing.eventsPerHour, scored: scoredEvents.eventsPerHour };
}

/** About 1.5 kB of JSON. */
export function digestOf(result: Result): Digest {
  const { model, nightEmbedding, heads = [], agreement } = result;
  return {
    model: model && { id: model.id, weights: model.weights },
    embedding: nightEmbedding,
    predictions: predictionColumns(heads),
    confusion: agreement?.confusion ?? null,
    indices: comparableIndices(result),
  };
}
