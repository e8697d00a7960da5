import { compareEvents, round, sum } from "@sleepgate/psg";
import type { Detector, EventAgreement, EventFigures, EventValidation, ScorerFile, Span } from "@sleepgate/schemas";
import { limitsOfAgreement, mean } from "@sleepgate/stats";
import type { EventPart, EventTest } from "../findings.ts";
import { peopleIn } from "../folds.ts";
import { sensorRangesOf } from "../sensors.ts";
import { type Report, validate } from "../validate.ts";
import { type Errors, errorsOf, type Studied, verdictOn } from "../verdict.ts";
import { detect } from "./detect.ts";
import type { EventKind } from "./kind.ts";
import { learnDetector } from "./learn.ts";
import { type EventLesson, secondsIn } from "./lesson.ts";

/** To beat the rule, a detector must be better in one figure, and may be worse in the other by no more than this. */
const SLACK = { f1: 0.02, eventsPerHour: 0.5 };

/** One way of finding events, on one night. */
interface Outcome extends EventAgreement {
  eventsPerHour: number;
  labPerHour: number;
}

function outcomeOf(found: Span[], { marks, basis }: EventLesson, kind: EventKind): Outcome {
  return {
    ...compareEvents(found, marks, kind.shortestSeconds),
    eventsPerHour: found.length / basis.hours,
    labPerHour: marks.length / basis.hours,
  };
}

/** F1 cannot tell skill from luck: where events are dense, most overlap one by chance. Seconds can. */
function errorsBySecond(found: Span[], { marks, basis }: EventLesson, kind: EventKind): Errors {
  const ours = secondsIn(found, basis, kind);
  const labs = secondsIn(marks, basis, kind);
  const confusion = [
    [0, 0],
    [0, 0],
  ];
  for (let second = 0; second < ours.length; second++) confusion[labs[second]][ours[second]] += basis.seconds[second];
  return errorsOf(confusion);
}

function figuresOf(outcomes: Outcome[]): EventFigures {
  const matched = sum(outcomes.map(({ matchedCount }) => matchedCount));
  const all = sum(outcomes.map(({ foundCount, scoredCount }) => foundCount + scoredCount));
  const differences = outcomes.map(({ eventsPerHour, labPerHour }) => eventsPerHour - labPerHour);
  const { bias, lower, upper } = limitsOfAgreement(differences);
  return {
    f1: round((2 * matched) / Math.max(1, all), 4),
    meanAbsoluteError: round(mean(differences.map(Math.abs))),
    bias: round(bias),
    limits: [round(lower), round(upper)],
  };
}

function beatsRule({ f1, meanAbsoluteError, baseline }: EventValidation): boolean {
  const f1Gain = f1 - baseline.f1;
  const indexGain = baseline.meanAbsoluteError - meanAbsoluteError;
  return (indexGain > 0 && f1Gain >= -SLACK.f1) || (f1Gain > 0 && indexGain >= -SLACK.eventsPerHour);
}

/** Tests a detector on people whom it has not seen, and learns it from everyone if it beats the rule. */
export async function studyEvents(
  lessons: EventLesson[],
  kind: EventKind,
  report: Report,
): Promise<Studied<EventTest, ScorerFile[EventPart]>> {
  function test(detector: Detector, lesson: EventLesson): Outcome & { errors: Errors; byRule: Outcome } {
    const found = detect(detector, lesson.features(), lesson.basis, kind);
    const { events, eventsPerHour } = lesson.byRule;
    const byRule = { ...outcomeOf(events, lesson, kind), eventsPerHour };
    return { ...outcomeOf(found, lesson, kind), errors: errorsBySecond(found, lesson, kind), byRule };
  }
  const learn = (nights: EventLesson[], larger?: Detector): Detector => learnDetector(nights, kind, larger);
  const trials = await validate(lessons, { learn, test }, report);

  const [{ outcomes }] = trials;
  const asleep = lessons.filter(({ basis }) => basis.perHourOf === "sleep");
  const validation: EventValidation = {
    nights: lessons.length,
    people: peopleIn(lessons).length,
    perHourOf: 2 * asleep.length >= lessons.length ? "sleep" : "recording",
    ...figuresOf(outcomes),
    baseline: figuresOf(outcomes.map(({ byRule }) => byRule)),
  };
  const indices = outcomes
    .map((night) => ({
      lab: round(night.labPerHour),
      learned: round(night.eventsPerHour),
      baseline: night.byRule.eventsPerHour,
    }))
    .sort((a, b) => a.lab - b.lab);
  const growth = trials.toReversed().map((trial) => {
    const { f1, meanAbsoluteError } = figuresOf(trial.outcomes);
    return { nights: round(trial.nights, 1), f1, meanAbsoluteError };
  });
  const verdict = verdictOn(
    outcomes.map(({ errors }) => errors),
    beatsRule(validation),
  );
  const finding = { verdict, test: { validation, indices, growth } };
  if (verdict !== "learned") return { finding, part: null };
  const sensors = sensorRangesOf(lessons.map((lesson) => lesson.sensors));
  return { finding, part: { validation, sensors, ...learn(lessons) } };
}
