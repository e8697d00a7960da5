import { type Heart, type HeartPart, type Span, STAGES } from "@sleepgate/schemas";
import { mean, round } from "../statistics.ts";
import { isAsleepAt, LEAST_STAGE_SECONDS, stageAt, type Timeline } from "../timeline.ts";
import { type Interval, secondsIn } from "./intervals.ts";
import { variabilityOf } from "./variability.ts";
import { partVariability } from "./windows.ts";

type IsInside = (seconds: number) => boolean;

/** `counted` are the intervals that give the rate, and `varying` those that give the variability. */
export function partOfBeats(
  all: Record<"counted" | "varying", Interval[]>,
  isInside: IsInside,
  analysed: Span,
): HeartPart | null {
  const counted = all.counted.filter(({ endSeconds }) => isInside(endSeconds));
  const varying = all.varying.filter(({ endSeconds }) => isInside(endSeconds));
  const seconds = secondsIn(counted);
  if (seconds < LEAST_STAGE_SECONDS) return null;
  const variability = partVariability(secondsIn(varying) >= LEAST_STAGE_SECONDS ? varying : [], analysed);
  return { ...variability, meanRate: round((60 * counted.length) / seconds), minutes: round(seconds / 60) };
}

export function partOfPulse(rates: Float32Array, isInside: IsInside): HeartPart | null {
  const known = rates.filter((rate, second) => rate > 0 && isInside(second));
  if (known.length < LEAST_STAGE_SECONDS) return null;
  return { ...variabilityOf([], []), meanRate: round(mean(known)), minutes: round(known.length / 60) };
}

/** The figures of sleep, and of each stage that lasts long enough. */
export function heartByStage(
  timeline: Timeline,
  partOf: (isInside: IsInside) => HeartPart | null,
): Pick<Heart, "asleep" | "byStage"> {
  const byStage: Heart["byStage"] = {};
  for (const stage of STAGES) {
    const part = partOf((seconds) => stageAt(timeline, seconds) === stage);
    if (part) byStage[stage] = part;
  }
  return { asleep: partOf((seconds) => isAsleepAt(timeline, seconds)), byStage };
}
