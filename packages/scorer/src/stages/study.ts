import { agreementOf, round } from "@sleepgate/psg";
import type { Agreement, ScorerFile, Stager } from "@sleepgate/schemas";
import type { StagingTest } from "../findings.ts";
import { atMost, peopleIn } from "../folds.ts";
import { sensorRangesOf } from "../sensors.ts";
import { type Report, validate } from "../validate.ts";
import { errorsOf, type Studied, verdictOn } from "../verdict.ts";
import { type Confusion, confusionOf, pooled } from "./confusion.ts";
import { EVERY_MONTAGE, learnStager } from "./learn.ts";
import { type StagingLesson, stagePositions } from "./lesson.ts";
import { stageNight } from "./stage.ts";

/** Enough that a scoring which is not the night's own is seldom the best by luck. */
const MOST_RIVALS = 20;

/** One night, staged by a fit that had not seen its person. */
interface Outcome {
  lesson: StagingLesson;
  staged: Int8Array;
}

const confusionsOf = (outcomes: Outcome[]): Confusion[] =>
  outcomes.map(({ lesson, staged }) => confusionOf(lesson.labels, staged));

/**
 * All nights run a like course, so scorings that were dealt to the wrong recordings still give some kappa. But then
 * another person's scoring fits a night's stages better than its own does.
 */
function fitsOwnScoringBest({ lesson, staged }: Outcome, lessons: StagingLesson[]): boolean {
  const others = lessons.filter(({ person }) => person !== lesson.person);
  return atMost(MOST_RIVALS, others).every((rival) => {
    const shared = staged.map((stage, epoch) => (rival.labels[epoch] >= 0 && lesson.labels[epoch] >= 0 ? stage : -1));
    const kappaWith = ({ labels }: StagingLesson): number => agreementOf(confusionOf(labels, shared))?.kappa ?? 0;
    return kappaWith(lesson) >= kappaWith(rival);
  });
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
      test: (stager, lesson) => ({ lesson, staged: stagePositions(stageNight(stager, lesson.inputs())?.stages ?? []) }),
    },
    report,
  );
  const [{ outcomes }] = trials;
  const learned = pooled(confusionsOf(outcomes));
  const baseline = pooled(lessons.map(({ labels, byModel }) => confusionOf(labels, byModel)));
  const validation = {
    nights: lessons.length,
    people: peopleIn(lessons).length,
    ...figuresOf(learned),
    baseline: figuresOf(baseline),
  };
  const growth = trials
    .map((trial) => ({ nights: round(trial.nights, 1), kappa: figuresOf(pooled(confusionsOf(trial.outcomes))).kappa }))
    .reverse();
  const errors = confusionsOf(outcomes).map(errorsOf);
  const isPaired = 2 * outcomes.filter((outcome) => fitsOwnScoringBest(outcome, lessons)).length > outcomes.length;
  const verdict = isPaired ? verdictOn(errors, validation.kappa > validation.baseline.kappa) : "chance";
  const finding = { verdict, test: { validation, learned, baseline, growth } };
  if (verdict !== "learned") return { finding, part: null };
  const sensors = sensorRangesOf(lessons.map((lesson) => lesson.sensors));
  return { finding, part: { validation, sensors, ...learnStager(lessons, EVERY_MONTAGE) } };
}
