import { agreementOf, round, sum } from "@sleepgate/psg";
import { type Agreement, type ScorerFile, STAGES, type Stager } from "@sleepgate/schemas";
import type { StagingTest } from "../findings.ts";
import { peopleIn } from "../folds.ts";
import { sensorRangesOf } from "../sensors.ts";
import { type Report, validate } from "../validate.ts";
import { type Studied, verdictOn } from "../verdict.ts";
import { EVERY_MONTAGE, learnStager } from "./learn.ts";
import { labelledEpochs, type StagingLesson, stagePositions } from "./lesson.ts";
import { stageNight } from "./stage.ts";

/** The lab's stages in rows. */
type Confusion = number[][];

function confusionOf(labels: Int8Array, staged: Int8Array): Confusion {
  const confusion = STAGES.map(() => STAGES.map(() => 0));
  for (const epoch of labelledEpochs(labels)) if (staged[epoch] >= 0) confusion[labels[epoch]][staged[epoch]]++;
  return confusion;
}

function pooled(nights: Confusion[]): Agreement | null {
  return agreementOf(STAGES.map((_, row) => STAGES.map((_, column) => sum(nights.map((night) => night[row][column])))));
}

function figuresOf(agreement: Agreement | null): { kappa: number; accuracy: number } {
  return { kappa: agreement?.kappa ?? 0, accuracy: agreement?.accuracy ?? 0 };
}

/** Tests learned stages on people whom they have not seen, and learns them from everyone if they beat the model's. */
export async function studyStaging(
  lessons: StagingLesson[],
  report: Report,
): Promise<Studied<StagingTest, ScorerFile["staging"]>> {
  const montages = lessons.map(({ modalities }) => modalities);
  const trials = await validate(
    lessons,
    {
      learn: (nights, larger?: Stager) => learnStager(nights, montages, larger),
      test: (stager, { labels, inputs }) =>
        confusionOf(labels, stagePositions(stageNight(stager, inputs())?.stages ?? [])),
    },
    report,
  );
  const [{ outcomes }] = trials;
  const learned = pooled(outcomes);
  const baseline = pooled(lessons.map(({ labels, byModel }) => confusionOf(labels, byModel)));
  const validation = {
    nights: lessons.length,
    people: peopleIn(lessons).length,
    ...figuresOf(learned),
    baseline: figuresOf(baseline),
  };
  const growth = trials
    .map((trial) => ({ nights: round(trial.nights, 1), kappa: figuresOf(pooled(trial.outcomes)).kappa }))
    .reverse();
  const kappas = outcomes.flatMap((night) => agreementOf(night)?.kappa ?? []);
  const verdict = verdictOn(kappas, validation.kappa > validation.baseline.kappa);
  const finding = { verdict, test: { validation, learned, baseline, growth } };
  if (verdict !== "learned") return { finding, part: null };
  const sensors = sensorRangesOf(lessons.map((lesson) => lesson.sensors));
  return { finding, part: { validation, sensors, ...learnStager(lessons, EVERY_MONTAGE) } };
}
