import { DEMOGRAPHIC_INPUTS } from "@sleepgate/schemas";
import { pick, type Target, tabulate, targetAt } from "@sleepgate/stats";
import type { Cohort } from "./cohort.ts";
import { onlySexOf } from "./conditions.ts";
import type { LeftOut } from "./findings.ts";
import type { ConditionLabel, Night } from "./nights.ts";
import type { OutcomePlan } from "./plan/plan.ts";
import type { Outcome } from "./tables/outcome.ts";

/** With ten events, a C-index is already uncertain by about 0.2 either way. */
export const LEAST_EVENTS = 10;
/** For a continuous outcome: four to each fold. */
const LEAST_PEOPLE = 20;

/** The nights that one outcome can use. Each column has a value for each of them. */
export interface Sample {
  name: string;
  reading: OutcomePlan;
  condition: ConditionLabel | null;
  positive: string | null;
  /** With sites, a time-to-event one has them as its strata. */
  target: Target;
  /** Each night's index in the cohort. */
  cohortRows: Float64Array;
  nights: Night[];
  /** Nights of one person share a number. */
  people: Float64Array;
  /** Age and sex, NaN where unknown, and then the covariates. */
  known: Float64Array[];
  /** Nights of one site share a number. */
  sites: Float64Array | null;
  /** The model's own score, if the outcome is one of its conditions. */
  logHazards: Float64Array | null;
  leftOut: LeftOut;
}

/** Some of a sample's nights. */
export function sampleAt(sample: Sample, rows: number[]): Sample {
  const { target, cohortRows, nights, people, known, sites, logHazards } = sample;
  return {
    ...sample,
    target: targetAt(target, rows),
    cohortRows: pick(cohortRows, rows),
    nights: rows.map((row) => nights[row]),
    people: pick(people, rows),
    known: known.map((column) => pick(column, rows)),
    sites: sites && pick(sites, rows),
    logHazards: logHazards && pick(logHazards, rows),
  };
}

function faultOf(target: Target, row: number): keyof LeftOut | null {
  if (target.kind === "continuous") return Number.isNaN(target.values[row]) ? "missing" : null;
  if (Number.isNaN(target.events[row])) return "missing";
  if (target.kind === "binary" || target.times[row] > 0) return null;
  if (Number.isNaN(target.times[row])) return "missing";
  return target.events[row] ? "prevalent" : "noFollowUp";
}

/** Leaves out, and counts, the nights that say nothing of the outcome. */
export function sampleOf(cohort: Cohort, { name, target, positive, plan }: Outcome): Sample {
  const { nights, people, known } = cohort;
  const condition = cohort.conditionOf(name);
  const onlySex = onlySexOf(condition);
  const scores = condition && tabulate(nights.length, (row) => nights[row].logHazards[condition.index]);
  const isOtherSex = (row: number): boolean =>
    Number.isNaN(scores?.[row]) || (onlySex !== null && (cohort.sexes[row] ?? onlySex) !== onlySex);

  const sites = cohort.sites?.indices ?? null;
  const required = [...known.slice(DEMOGRAPHIC_INPUTS), ...(sites ? [sites] : [])];
  const covariateFault = (row: number): keyof LeftOut | null =>
    required.some((column) => Number.isNaN(column[row])) ? "missingCovariate" : null;
  const leftOut: LeftOut = { missing: 0, prevalent: 0, noFollowUp: 0, otherSex: 0 };
  const rows: number[] = [];
  for (const row of nights.keys()) {
    const fault = isOtherSex(row) ? "otherSex" : (faultOf(target, row) ?? covariateFault(row));
    if (fault) leftOut[fault] = (leftOut[fault] ?? 0) + 1;
    else rows.push(row);
  }
  // Every later step sorts by time, which costs next to nothing once the rows are in that order.
  if (target.kind === "time-to-event") {
    const { times, events } = target;
    rows.sort((a, b) => times[b] - times[a] || events[a] - events[b]);
  }
  const whole: Sample = {
    name,
    reading: plan,
    condition,
    positive,
    target: sites && target.kind === "time-to-event" ? { ...target, strata: sites } : target,
    cohortRows: tabulate(nights.length, (row) => row),
    nights,
    people,
    known,
    sites,
    logHazards: scores,
    leftOut,
  };
  return sampleAt(whole, rows);
}

/** How many people have a night that passes the test. */
export function countPeople({ people }: Sample, test: (row: number) => boolean = () => true): number {
  const counted = new Uint8Array(people.reduce((most, person) => Math.max(most, person), 0) + 1);
  let count = 0;
  for (let row = 0; row < people.length; row++) {
    if (counted[people[row]] || !test(row)) continue;
    counted[people[row]] = 1;
    count++;
  }
  return count;
}

/** Why the sample supports no figure, or null if it does. */
export function shortfallOf(sample: Sample): string | null {
  const { target } = sample;
  if (target.kind === "continuous") {
    const people = countPeople(sample);
    if (people < LEAST_PEOPLE) return `Too few people have a value: ${people}, where a figure needs ${LEAST_PEOPLE}.`;
    const varies = new Set(Array.from(target.values)).size > 1;
    return varies ? null : "Everyone has the same value, so there is nothing to predict.";
  }
  const cases = countPeople(sample, (row) => target.events[row] === 1);
  if (cases < LEAST_EVENTS) {
    return `Too few events: ${cases}, where a figure needs ${LEAST_EVENTS} in different people.`;
  }
  if (target.kind === "time-to-event") return null;
  const controls = countPeople(sample, (row) => target.events[row] === 0);
  if (controls >= LEAST_EVENTS) return null;
  return `Too few people without the outcome: ${controls}, where a figure needs ${LEAST_EVENTS}.`;
}
