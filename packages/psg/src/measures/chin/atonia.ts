import type { RemAtonia } from "@sleepgate/schemas";
import { mean, round } from "../statistics.ts";
import { LEAST_STAGE_SECONDS, stageAt, type Timeline } from "../timeline.ts";
import { CHIN_TICKS_PER_SECOND, type Chin } from "./chin.ts";

/** A slower channel has lost most of the muscle's activity, and would pass for atonic. */
const SLOWEST_RATE_HZ = 100;
/** A second's noise is the lowest level within this time to either side. */
const NOISE_REACH_SECONDS = 30;
/** Above the noise, a second is atonic up to the first and active beyond the second. Those between count as neither. */
const LIMIT_MICROVOLTS = { atonic: 1, active: 2 };

/** The atonia index with its correction for noise (Ferri and others, 2010). Null without enough REM. */
export function measureAtonia(chin: Chin | undefined, timeline: Timeline): RemAtonia | null {
  if (!chin || chin.rateHz < SLOWEST_RATE_HZ - 1e-6) return null;
  const levels = new Float32Array(timeline.stages.length).map((_, second) =>
    mean(chin.levels.subarray(second * CHIN_TICKS_PER_SECOND, (second + 1) * CHIN_TICKS_PER_SECOND)),
  );
  function aboveNoise(second: number): number {
    let noise = levels[second];
    for (let near = second - NOISE_REACH_SECONDS; near <= second + NOISE_REACH_SECONDS; near++) {
      if (levels[near] < noise) noise = levels[near];
    }
    return levels[second] - noise;
  }
  const inRem = [...levels.keys()].filter((second) => stageAt(timeline, second) === "REM" && levels[second] > 0);
  const activity = inRem.map(aboveNoise);
  const atonic = activity.filter((level) => level <= LIMIT_MICROVOLTS.atonic).length;
  const active = activity.filter((level) => level > LIMIT_MICROVOLTS.active).length;
  if (inRem.length < LEAST_STAGE_SECONDS || atonic + active === 0) return null;
  return { channel: chin.label, minutes: round(inRem.length / 60), index: round(atonic / (atonic + active), 3) };
}
