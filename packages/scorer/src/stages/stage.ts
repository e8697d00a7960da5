// Applying a stager: from each source's odds to the blend's probabilities.
import { round, sum, type Trace } from "@sleepgate/psg";
import {
  type Blend,
  EPOCH_SECONDS,
  STAGES,
  type StageFormulas,
  type Stager,
  type StageSource,
  type Staging,
} from "@sleepgate/schemas";
import { combine } from "@sleepgate/stats";
import { meanOver } from "../windows.ts";
import { type BySource, type EpochInputs, modalitiesIn } from "./inputs.ts";

/** For each stage, its log-odds at each epoch. */
export type Odds = Trace[];

/** A discriminant is far too sure of itself, and one source must not be able to outvote all the others. */
const MOST_LOG_ODDS = 8;
/** What a blend reads of each source, in epochs: the epoch, it with either neighbour, and the five minutes around. */
export const CONTEXTS = [
  [0, 0],
  [-1, 0],
  [0, 1],
  [-5, 5],
];

export const logistic = (score: number): number => 1 / (1 + Math.exp(-score));

function scoresOf(formula: StageFormulas[number], columns: Trace[]): Float64Array {
  if (!formula) return new Float64Array(columns[0].length).fill(Number.NEGATIVE_INFINITY);
  return combine(columns, formula.coefficients).map((score) => score + formula.intercept);
}

/** What one source's discriminant says. */
export function oddsOf(formulas: StageFormulas, columns: Trace[]): Odds {
  const scores = formulas.map((formula) => scoresOf(formula, columns));
  const odds = scores.map(({ length }) => new Float32Array(length));
  for (let epoch = 0; epoch < columns[0].length; epoch++) {
    const top = Math.max(...scores.map((own) => own[epoch]));
    const weights = scores.map((own) => Math.exp(own[epoch] - top));
    const total = sum(weights);
    for (const [stage, weight] of weights.entries()) {
      odds[stage][epoch] = Math.max(-MOST_LOG_ODDS, Math.min(MOST_LOG_ODDS, Math.log(weight / (total - weight))));
    }
  }
  return odds;
}

/** The inputs of a blend's formula for one stage. A source that the night lacks says nothing. */
export function blendInputs(odds: BySource<Odds>, sources: StageSource[], stage: number, epochs: number): Trace[] {
  return sources.flatMap((source) => {
    const own = odds[source]?.[stage] ?? new Float32Array(epochs);
    return CONTEXTS.map(([from, to]) => meanOver(own, from, to));
  });
}

/** For each stage, the blend's log-odds at each epoch. */
export function blendScores(
  { sources, formulas }: Pick<Blend, "sources" | "formulas">,
  odds: BySource<Odds>,
  epochs: number,
): Float64Array[] {
  return formulas.map((formula, stage) => scoresOf(formula, blendInputs(odds, sources, stage, epochs)));
}

/** Undefined when the night has none of the modalities that were learnt. */
export function blendFor({ discriminants, blends }: Stager, present: BySource<unknown>): Blend | undefined {
  const usable = modalitiesIn(present).filter((modality) => discriminants[modality]);
  return blends.find(({ modalities }) => modalities.join() === usable.join());
}

/** Null when no blend suits the night. */
export function stageNight(stager: Stager, inputs: EpochInputs): Staging | null {
  const blend = blendFor(stager, inputs);
  if (!blend || !inputs.model) return null;
  const odds: BySource<Odds> = {};
  for (const source of blend.sources) {
    const columns = inputs[source];
    const formulas = stager.discriminants[source]?.formulas;
    if (columns && formulas) odds[source] = oddsOf(formulas, columns);
  }
  const [staged] = inputs.model;
  const scores = blendScores(blend, odds, staged.length);
  const probabilities = Array.from(staged, (value, epoch) => {
    if (Number.isNaN(value)) return null;
    const chances = scores.map((own) => logistic(own[epoch]));
    return chances.map((chance) => round(chance / sum(chances), 5));
  });
  const stages = probabilities.map((shares) => shares && STAGES[shares.indexOf(Math.max(...shares))]);
  return { epochSeconds: EPOCH_SECONDS, stages, probabilities };
}
