// The words that the command, the page and the warnings share.
import { type EventTest, LEAST_PEOPLE, type Part, type StagingTest, type Verdict } from "./findings.ts";

export const PART_NAMES: Record<Part, string> = {
  staging: "stages",
  breathing: "breathing events",
  arousals: "arousals",
};

export const VERDICTS: Record<Verdict, string> = {
  learned: "Learned: it agrees with the lab better than Sleepgate as it comes.",
  "no-better": "Left out: it does not beat Sleepgate as it comes.",
  chance:
    "Left out: it agrees with the lab little better than chance. Check that each scoring belongs to its recording.",
  "too-few-people": `Left out: fewer than ${LEAST_PEOPLE} people have these scored, on a night with the signals for them.`,
  "no-model": "Left out: stages are learnt from the model’s embeddings, and no model was run.",
};

/** A smaller gain in kappa or F1, from twice the nights, is not worth their scoring. */
const WORTHWHILE_GAIN = 0.01;
/** With fewer nights, a level stretch of the curve may be luck. */
const LEAST_NIGHTS_FOR_LEVEL = 10;

/** Whether to score more nights, going by the last doubling of them. */
export function growthAdvice({ growth }: StagingTest | EventTest): string {
  const [before, after] = growth.slice(-2).map((step) => ({ ...step, figure: "kappa" in step ? step.kappa : step.f1 }));
  const change = `From ${Math.round(before.nights)} to ${Math.round(after.nights)} nights, ${"kappa" in after ? "kappa" : "F1"} went from ${before.figure.toFixed(2)} to ${after.figure.toFixed(2)}.`;
  if (after.figure - before.figure >= WORTHWHILE_GAIN) return `${change} More nights are likely to help.`;
  if (after.nights < LEAST_NIGHTS_FOR_LEVEL) return `${change} That is too few to tell whether more would help.`;
  return `${change} More nights like these are unlikely to add much.`;
}
