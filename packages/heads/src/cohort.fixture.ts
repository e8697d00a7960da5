import type { Condition, HeadsFile, Sex } from "@sleepgate/schemas";
import type { Scorable } from "./apply/apply.ts";
import { covariatesOf } from "./apply/file.ts";
import { type Cohort, joinCohort } from "./cohort.ts";
import { evaluateCohort } from "./evaluate.ts";
import { fitCohort } from "./fit.ts";
import { gatherNights, type PlacedResult } from "./nights.ts";
import { type Settings, type StudyChoices, settingsOf } from "./options.ts";
import { parsePlan, type StudyPlan } from "./plan/plan.ts";
import type { PicturedStudy } from "./study.ts";
import { validateCohort } from "./validate.ts";

export type Row = Record<string, string | number>;
export type TestNight = PlacedResult & { result: Scorable };

interface Facts {
  embedding?: number[];
  /** By the condition's name, or by its phecode and name with a colon between. */
  scores?: Record<string, number>;
  age?: number | null;
  sex?: Sex | null;
  path?: string;
  modelId?: string;
}

/** A result with only what heads read. */
export function nightOf(id: string, facts: Facts = {}): TestNight {
  const { embedding = [0], scores = {}, age = null, sex = null, path = `/nights/${id}.edf`, modelId = "one" } = facts;
  const conditions = Object.entries(scores).map(([label, logHazard], index): Condition => {
    const [name, phecode = null] = label.split(":").reverse();
    return { index, phecode, name, category: null, applies: true, logHazard };
  });
  const demographics = { age, ageSource: "options" as const, sex, sexSource: "options" as const, features: [0, 0] };
  const model = { id: modelId, weights: "released", provider: "cpu", demographics, cohortSize: null } as const;
  return {
    id,
    path,
    result: { model, conditions, nightEmbedding: embedding, warnings: [], recording: { sha256: id } },
  };
}

export function tableOf(name: string, table: string | Row[]): { name: string; bytes: Uint8Array } {
  const lines = typeof table === "string" ? [table] : [Object.keys(table[0]), ...table.map(Object.values)];
  return { name, bytes: new TextEncoder().encode(lines.join("\n")) };
}

type Choices = StudyChoices & { plan?: StudyPlan };

const settingsIn = ({ plan, ...choices }: Choices): Settings => settingsOf(choices);

export async function cohortOf(
  nights: PlacedResult[],
  table: string | Row[],
  choices: Choices = {},
  heads?: HeadsFile,
): Promise<Cohort> {
  const tables = {
    outcomes: tableOf("outcomes.csv", table),
    plan: parsePlan(choices.plan ?? {}),
    covariates: heads && covariatesOf(heads),
  };
  return joinCohort(await gatherNights(nights), tables, settingsIn(choices));
}

export async function evaluate(nights: PlacedResult[], rows: Row[], choices: Choices = {}): Promise<PicturedStudy> {
  return evaluateCohort(await cohortOf(nights, rows, choices), settingsIn(choices));
}

export async function fit(nights: PlacedResult[], rows: Row[], choices: Choices = {}): ReturnType<typeof fitCohort> {
  return fitCohort(await cohortOf(nights, rows, choices), settingsIn(choices));
}

export async function validate(
  nights: PlacedResult[],
  rows: Row[],
  heads: HeadsFile,
  choices: Choices = {},
): Promise<PicturedStudy> {
  return validateCohort(await cohortOf(nights, rows, choices, heads), heads, settingsIn(choices));
}
