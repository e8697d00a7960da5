import type { Coupling, Span } from "@sleepgate/schemas";
import { mean, round } from "../statistics.ts";
import { endOfSpan } from "../timeline.ts";
import type { Crest } from "./sigma.ts";
import { crestSeconds } from "./spindles.ts";

/** Even this many random phases have a mean vector of about 0.3. */
const LEAST_SPINDLES = 10;

/** The mean of the slow waves' phases at the peaks of the spindles within them. Both lists are in order of time. */
export function couplingOf(spindles: Crest[], slowWaves: Span[]): Coupling {
  const phases: number[] = [];
  let next = 0;
  for (const spindle of spindles) {
    const seconds = crestSeconds(spindle);
    while (next < slowWaves.length && endOfSpan(slowWaves[next]) <= seconds) next++;
    if (slowWaves[next]?.onset <= seconds) phases.push(spindle.slowPhase);
  }
  if (phases.length < LEAST_SPINDLES) return { spindleCount: phases.length, phaseDegrees: null, strength: null };
  const along = mean(phases.map(Math.cos));
  const across = mean(phases.map(Math.sin));
  return {
    spindleCount: phases.length,
    phaseDegrees: round((180 / Math.PI) * Math.atan2(across, along), 1),
    strength: round(Math.hypot(along, across), 3),
  };
}
