import { EPOCH_SECONDS, type ScoringFindings } from "@sleepgate/schemas";
import { HOUR_SECONDS } from "./day.ts";

const USUAL_EPOCH_SECONDS = [1, 5, 10, 15, 20, 30];
/** Programs drop or pad the last epoch or two, and some stop a few minutes short. */
const SLACK = { epochs: 2, share: 0.01 };
/** With no recording to go by, a list that would last longer than this probably has shorter epochs. */
const LONG_NIGHT_SECONDS = 14 * HOUR_SECONDS;

export interface EpochFit {
  epochSeconds: number;
  findings: ScoringFindings;
}

/** The epoch of a list without times: the one that makes it as long as the recording, or else its format's usual one. */
export function fitEpoch(epochs: number, recordingSeconds?: number, usualSeconds: number = EPOCH_SECONDS): EpochFit {
  const stated = (epochSeconds: number): EpochFit => ({
    epochSeconds,
    findings: epochSeconds === EPOCH_SECONDS ? {} : { epochSeconds },
  });
  if (recordingSeconds === undefined) {
    const isLong = epochs * usualSeconds > LONG_NIGHT_SECONDS;
    return isLong ? { epochSeconds: usualSeconds, findings: { epochSeconds: usualSeconds } } : stated(usualSeconds);
  }
  const fitting = USUAL_EPOCH_SECONDS.filter(
    (seconds) =>
      Math.abs(epochs * seconds - recordingSeconds) <= Math.max(SLACK.epochs * seconds, SLACK.share * recordingSeconds),
  );
  if (fitting.includes(usualSeconds)) return stated(usualSeconds);
  if (fitting.length === 1) return stated(fitting[0]);
  const misfit = { scoringSeconds: epochs * usualSeconds, recordingSeconds };
  return { epochSeconds: usualSeconds, findings: { ...stated(usualSeconds).findings, misfit } };
}
