import { setImmediate } from "node:timers/promises";
import { InputError } from "@sleepgate/edf-core";
import type { Progress, ScorerFile, Warning } from "@sleepgate/schemas";
import { AROUSALS } from "./events/arousals.ts";
import { BREATHING } from "./events/breathing.ts";
import { studyEvents } from "./events/study.ts";
import { LEAST_PEOPLE, PARTS, type Part, type ScorerStudy } from "./findings.ts";
import { type Personal, peopleIn } from "./folds.ts";
import type { Lesson } from "./lesson.ts";
import { studyStaging } from "./stages/study.ts";
import type { Report } from "./validate.ts";
import type { Studied } from "./verdict.ts";
import { PART_NAMES } from "./wording.ts";

export interface FitOptions {
  /** The one that the nights were analysed with. */
  model: ScorerStudy["model"];
  signal?: AbortSignal;
  onProgress?(progress: Progress): void;
}

export interface Fitted {
  study: ScorerStudy;
  /** Null when no part was learnt. */
  scorer: ScorerFile | null;
}

/** Below this, one person more or less moves every figure. */
const FEW_PEOPLE = 20;

export function checkEnoughPeople(count: number, which: string): void {
  if (count >= LEAST_PEOPLE) return;
  throw new InputError(
    "too-few-people",
    `A scorer needs the scored nights of at least ${LEAST_PEOPLE} people, so that it can be tested on someone whom it has not seen. ${which}: ${count}. \`sleepgate scan\` shows each night's scoring and person.`,
  );
}

function sizeWarnings({ staging, breathing, arousals }: Pick<ScorerStudy, Part>): Warning[] {
  const people = Math.min(...[staging, breathing, arousals].flatMap(({ test }) => test?.validation.people ?? []));
  if (people >= FEW_PEOPLE) return [];
  const message = `${people} people are very few. One more could move every figure, the limits of agreement are likely too narrow, and nothing is known of sleepers unlike these. Score ${FEW_PEOPLE} or more before you rely on the scorer.`;
  return [{ code: "few-people", message }];
}

/** Tests each part that the lessons hold, and keeps those that beat Sleepgate as it comes. */
export async function fitLessons(lessons: Lesson[], { model, signal, onProgress }: FitOptions): Promise<Fitted> {
  const mostPeople = Math.max(...PARTS.map((part) => peopleIn(lessons.filter((lesson) => lesson[part])).length));
  const kinds = model ? "stages, breathing events or arousals" : "breathing events or arousals (stages need a model)";
  checkEnoughPeople(mostPeople, `People with ${kinds} that can be learnt from`);

  async function studyPart<Night extends Personal, Test, Learnt>(
    part: Part,
    all: (Night | null)[],
    study: (nights: Night[], report: Report) => Promise<Studied<Test, Learnt>>,
  ): Promise<Studied<Test, Learnt | null>> {
    const nights = all.filter((night) => night !== null);
    if (peopleIn(nights).length < LEAST_PEOPLE) {
      const verdict = part === "staging" && !model ? "no-model" : "too-few-people";
      return { finding: { verdict, test: null }, part: null };
    }
    return study(nights, async (share) => {
      onProgress?.({ step: `Learning ${PART_NAMES[part]}`, fraction: (PARTS.indexOf(part) + share) / PARTS.length });
      await setImmediate();
      signal?.throwIfAborted();
    });
  }
  const of = <Key extends Part>(part: Key): Lesson[Key][] => lessons.map((lesson) => lesson[part]);
  const staging = await studyPart("staging", of("staging"), studyStaging);
  const breathing = await studyPart("breathing", of("breathing"), (own, report) => studyEvents(own, BREATHING, report));
  const arousals = await studyPart("arousals", of("arousals"), (own, report) => studyEvents(own, AROUSALS, report));

  const findings = { staging: staging.finding, breathing: breathing.finding, arousals: arousals.finding };
  const taught = lessons.filter((lesson) => PARTS.some((part) => lesson[part]));
  const study = {
    model,
    nights: taught.length,
    people: peopleIn(taught).length,
    ...findings,
    warnings: sizeWarnings(findings),
  };
  const scorer: ScorerFile = {
    format: "sleepgate-scorer",
    version: 1,
    modelId: model?.id ?? null,
    weights: model?.weights ?? null,
    staging: staging.part,
    breathing: breathing.part,
    arousals: arousals.part,
  };
  return { study, scorer: PARTS.some((part) => scorer[part]) ? scorer : null };
}
