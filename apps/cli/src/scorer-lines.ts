// How a scorer's fit, and what it says of a night, are printed.
import { capitalized, counted, fixed } from "@sleepgate/report/format";
import { eventRows, formatLimits, stagingRows, testedOn } from "@sleepgate/report/scorer";
import { type Agreement, type Learned, type LearnedEvents, STAGES } from "@sleepgate/schemas";
import { type EventTest, PARTS, type ScorerStudy, type StagingTest } from "@sleepgate/scorer/findings";
import { growthAdvice, PART_NAMES, VERDICTS } from "@sleepgate/scorer/wording";
import { table } from "./terminal.ts";

function confusionLines(title: string, agreement: Agreement | null): string[] {
  if (!agreement) return [];
  const rows = STAGES.map((stage, row) => [`Lab's ${stage}`, ...agreement.confusion[row].map(String)]);
  return table([[title, ...STAGES], ...rows]);
}

function testLines(test: StagingTest | EventTest): string[] {
  const figures = "indices" in test ? eventRows(test.validation) : stagingRows(test.validation);
  const confusions =
    "indices" in test
      ? []
      : [...confusionLines("Learned", test.learned), ...confusionLines("As it comes", test.baseline)];
  return [
    ...table([[testedOn(test.validation), "Learned", "As it comes"], ...figures]),
    ...confusions,
    growthAdvice(test),
  ];
}

export function studyLines(study: ScorerStudy): string[] {
  const parts = PARTS.flatMap((part) => {
    const { verdict, test } = study[part];
    const details = test ? testLines(test) : [];
    return [`${capitalized(PART_NAMES[part])}. ${VERDICTS[verdict]}`, ...details.map((line) => `  ${line}`), ""];
  });
  return [
    `${counted(study.nights, "night")} of ${study.people} people. Every figure is from people who were left out.`,
    "",
    ...parts,
  ];
}

function indexLine({ eventsPerHour, perHourOf, validation, isAsTested, agreement }: LearnedEvents): string {
  const limits = isAsTested
    ? `; limits of agreement ${formatLimits(validation)}`
    : "; unlike the nights that were tested";
  const fit = agreement ? `; F1 ${fixed(agreement.f1, 2)} on this night` : "";
  return `${fixed(eventsPerHour, 1)} per hour of ${perHourOf}${limits}${fit}`;
}

/** For the summary of one night. */
export function learnedRows({ staging, breathing, arousals }: Learned): string[][] {
  const rows: string[][] = [];
  if (staging) {
    const minutes = STAGES.map(
      (wanted) => `${wanted} ${staging.stages.filter((stage) => stage === wanted).length / 2}`,
    );
    const fit = staging.agreement ? `, and ${fixed(staging.agreement.kappa, 2)} on this night` : "";
    rows.push([
      "Learned stages",
      `${minutes.join(", ")} min; kappa ${fixed(staging.validation.kappa, 2)} in testing${fit}`,
    ]);
  }
  if (breathing) rows.push(["Learned breathing", indexLine(breathing)]);
  if (arousals) rows.push(["Learned arousals", indexLine(arousals)]);
  return rows;
}
