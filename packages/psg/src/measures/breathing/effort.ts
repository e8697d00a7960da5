import type { BreathingEventType, Span } from "@sleepgate/schemas";
import { mean } from "../statistics.ts";
import { endOfSpan } from "../timeline.ts";
import { BREATH_TICKS, TICKS_PER_SECOND } from "./excursion.ts";
import type { Sensor } from "./sensor.ts";

/** A belt still shows the heartbeat when there is no effort. */
const EFFORT_SHARE = 0.15;
/** Belts lead or lag the flow by up to half a breath. */
const EDGE_SECONDS = 1.5;

/** Obstructive if effort goes on, central if it is absent throughout, mixed if it is absent at first and then returns. */
export function apneaType(apnea: Span, belts: Sensor[]): BreathingEventType {
  const first = Math.round((apnea.onset + EDGE_SECONDS) * TICKS_PER_SECOND);
  const last = Math.round((endOfSpan(apnea) - EDGE_SECONDS) * TICKS_PER_SECOND) - BREATH_TICKS;
  const shares = belts
    .filter(({ valid }) => valid[Math.floor(apnea.onset)] && valid[Math.floor(endOfSpan(apnea))])
    .map(({ sizes, usualAt }) => sizes.slice(first, last + 1).map((size) => size / usualAt(first)))
    .filter((share) => share.length > last - first && share.every(Number.isFinite));
  if (shares.length === 0) return "apnea";
  const effort = Array.from(shares[0], (_, i) => Number(shares.some((share) => share[i] > EFFORT_SHARE)));
  const third = Math.ceil(effort.length / 3);
  const atFirst = mean(effort.slice(0, third)) > 0.5;
  const atLast = mean(effort.slice(-third)) > 0.5;
  if (atLast) return atFirst ? "obstructive-apnea" : "mixed-apnea";
  return mean(effort) > 0.5 ? "obstructive-apnea" : "central-apnea";
}
