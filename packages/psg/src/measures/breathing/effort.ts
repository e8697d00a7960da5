import type { BreathingEventType } from "@sleepgate/schemas";
import { mean } from "../statistics.ts";
import { endOfSpan } from "../timeline.ts";
import { TICKS_PER_SECOND } from "./excursion.ts";
import type { Reduction } from "./reduction.ts";
import type { Sensor } from "./sensor.ts";

/** A belt still shows the heartbeat when there is no effort. */
const EFFORT_SHARE = 0.15;
/** Belts lead or lag the flow by up to this share of a breath. */
const EDGE_SHARE = 3 / 8;

/** Obstructive if effort goes on, central if it is absent throughout, mixed if it is absent at first and then returns. */
export function apneaType(apnea: Reduction, belts: Sensor[]): BreathingEventType {
  const { breathTicks } = apnea.sensor;
  const first = Math.round(apnea.onset * TICKS_PER_SECOND + EDGE_SHARE * breathTicks);
  const last = Math.max(first, Math.round(endOfSpan(apnea) * TICKS_PER_SECOND - (1 + EDGE_SHARE) * breathTicks));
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
