// A learned scorer's opinion. Where a result has one, it is the opinion that the viewer goes by.
import { runsOfEpochs } from "@sleepgate/psg";
import type { Result, ScoredEvent, StageRun, Staging } from "@sleepgate/schemas";

/** The stages and probabilities that the lab's are compared with. */
export const leadingStaging = ({ learned, staging }: Result): Staging | null => learned?.staging ?? staging;

export function learnedStagesOf({ learned }: Result): StageRun[] {
  return runsOfEpochs(learned?.staging?.stages ?? []);
}

export function learnedEventsOf({ learned }: Result): ScoredEvent[] {
  return [...(learned?.breathing?.events ?? []), ...(learned?.arousals?.events ?? [])];
}
