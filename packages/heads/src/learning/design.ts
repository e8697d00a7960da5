import { tabulate } from "@sleepgate/stats";
import type { Sample } from "../sample.ts";

/** The columns that a regression reads. Its coefficients are in this order. */
export interface Design {
  /** Age, sex and the covariates, which are barely shrunk. */
  known: Float64Array[];
  /** What the model made of the night, which the tuned penalty shrinks. */
  sleep: Float64Array[];
  /** They give each site its own level while the others are learnt, and are then dropped. */
  sites: Float64Array[];
}

export function inputsOf({ known, sleep, sites }: Design): Float64Array[] {
  return [...known, ...sleep, ...sites];
}

/** A column of 1 and 0 for each site but one. Cox's fit needs none, since it has the sites as its strata. */
export function siteColumnsOf({ sites, target }: Sample): Float64Array[] {
  if (!sites || target.kind === "time-to-event") return [];
  return [...new Set(sites)].slice(1).map((site) => sites.map((other) => Number(other === site)));
}

/** What is known of the sample, and beside it the given columns from the model. */
export function designOf(sample: Sample, sleep: Float64Array[]): Design {
  return { known: sample.known, sleep, sites: siteColumnsOf(sample) };
}

/** From an embedding for each night to a column for each dimension. */
export function dimensionsOf(embeddings: ArrayLike<number>[]): Float64Array[] {
  return Array.from(embeddings[0], (_, index) => tabulate(embeddings.length, (row) => embeddings[row][index]));
}
