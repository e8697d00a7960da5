// What a fit found, as the command prints it and the page shows it. Nothing here names a night or a person.
import type { Agreement, EventValidation, StagingValidation, Warning, Weights } from "@sleepgate/schemas";

export const PARTS = ["staging", "breathing", "arousals"] as const;
export type Part = (typeof PARTS)[number];
export type EventPart = Exclude<Part, "staging">;

/** With fewer, none would be left to choose a penalty on once one is set aside for the test. */
export const LEAST_PEOPLE = 3;

/** Only a part that is "learned" goes into the scorer. The last two could not be tested. */
export type Verdict = "learned" | "no-better" | "chance" | "too-few-people" | "no-model";

export interface Finding<Test> {
  verdict: Verdict;
  /** On people whom the fit had not seen. Null when it could not be tested. */
  test: Test | null;
}

export interface StagingTest {
  validation: StagingValidation;
  learned: Agreement | null;
  /** The model's own stages against the lab's. */
  baseline: Agreement | null;
  /** By the number of nights that were learnt from, from the fewest. */
  growth: { nights: number; kappa: number }[];
}

export interface EventTest {
  validation: EventValidation;
  /** Each night's index, from the lowest of the lab's. */
  indices: { lab: number; learned: number; baseline: number }[];
  /** By the number of nights that were learnt from, from the fewest. */
  growth: { nights: number; f1: number; meanAbsoluteError: number }[];
}

/** How each part of a lab's scoring was learnt, beside Sleepgate as it comes. */
export interface ScorerStudy {
  model: { id: string; weights: Weights } | null;
  /** Those that taught anything. */
  nights: number;
  people: number;
  staging: Finding<StagingTest>;
  breathing: Finding<EventTest>;
  arousals: Finding<EventTest>;
  warnings: Warning[];
}
