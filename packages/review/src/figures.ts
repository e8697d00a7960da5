import { measureNight } from "@sleepgate/psg";
import type { Result, Scoring } from "@sleepgate/schemas";
import { trainedStages } from "./night.ts";

export type Figures = Pick<Result, "sleep" | "scoredEvents">;

/** What analysing the night again with this scoring gives. It is the analysis's own call, less the signals. */
export function figuresOf(scoring: Scoring, result: Result): Figures {
  const { analysed, segments } = result.recording;
  const rules = result.breathing?.rules ?? result.scoredEvents?.rules;
  const learnedStages = result.sleep?.learned ? result.learned?.staging?.stages : undefined;
  const stages = { modelStages: trainedStages(result), learnedStages };
  const { measures } = measureNight([], { analysed, segments, scoring, rules, ...stages });
  return { sleep: measures.sleep, scoredEvents: measures.scoredEvents };
}
