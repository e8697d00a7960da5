// With no oximeter to confirm it, only a deep fall in flow is in doubt. Ordinary variation passes for 30%.
import type { Rules, Span } from "@sleepgate/schemas";
import { median, runsWhere } from "../statistics.ts";
import { endOfSpan } from "../timeline.ts";
import { TICKS_PER_SECOND } from "./excursion.ts";
import { lastsLongEnough, type Reduction, reductionOf, sizesWithin } from "./reduction.ts";
import { BASELINE_SECONDS, sizeAt } from "./sensor.ts";

/** Of the usual breath. */
const DEEP_SHARE = 0.5;

/** Where falls fill most of the time, the median breath is itself a small one. The usual one then lies between them. */
function usualBefore({ sensor, onset }: Reduction, falls: Span[]): number {
  const first = onset * TICKS_PER_SECOND;
  const ticks = Array.from({ length: BASELINE_SECONDS * TICKS_PER_SECOND }, (_, i) => first - 1 - i);
  const recent = falls.filter((fall) => fall.onset < onset && endOfSpan(fall) > onset - BASELINE_SECONDS);
  const isInFall = (tick: number): boolean =>
    recent.some((fall) => tick >= fall.onset * TICKS_PER_SECOND && tick < endOfSpan(fall) * TICKS_PER_SECOND);
  const between = ticks.filter((tick) => !isInFall(tick));
  if (between.length >= ticks.length / 2) return sensor.usualAt(first);
  return median(between.map((tick) => sizeAt(sensor, tick)));
}

/** Whether flow is down to half of the usual breath for long enough. `falls` are all of the night's. */
export function isDeep(reduction: Reduction, falls: Span[], rules: Rules): boolean {
  const { sensor, onset } = reduction;
  const first = onset * TICKS_PER_SECOND;
  const limit = DEEP_SHARE * usualBefore(reduction, falls);
  const sizes = sizesWithin(sensor, reduction);
  return runsWhere(sizes.length, (i) => sizes[i] <= limit).some(([start, end]) =>
    lastsLongEnough(reductionOf(sensor, first + start, first + end - 1), rules),
  );
}
