import type { Rules } from "@sleepgate/schemas";
import { runsWhere } from "../statistics.ts";
import { LONGEST_EVENT_SECONDS } from "./attachment.ts";
import { TICKS_PER_SECOND } from "./excursion.ts";
import type { Montage } from "./montage.ts";
import { lastsLongEnough, type Reduction, reductionOf } from "./reduction.ts";
import { type Sensor, secondAt, sizeAt } from "./sensor.ts";

/** The AASM's rule: the share of the baseline that is left in a hypopnea. */
const HYPOPNEA_SHARE = 0.7;
/** A thermal sensor reads much the same for a small breath as for a large one, so the belts get this much of the say. */
const BELT_WEIGHT = 0.4;
/** An event has breaths this many times its smallest to either side. A sensor that has shifted has them on one. */
const LEAST_CONTRAST = 1.2;
const EDGE_TICKS = 10 * TICKS_PER_SECOND;
/** A fall that leaves less than this share has blurred edges. */
const BLURRED_SHARE = 0.5;

/** A first tick, the one after the last, and the sensor in use at the first. */
interface Run {
  start: number;
  end: number;
  sensor: Sensor;
}

/** The breath at one tick, as a share of the baseline at another. */
function shareAt({ hypopnea, belts }: Montage, tick: number, baselineTick: number): number {
  const sensor = hypopnea[secondAt(baselineTick)];
  if (!sensor) return Number.NaN;
  const flow = sizeAt(sensor, tick) / sensor.fullAt(baselineTick);
  if (sensor.role === "nasal-pressure" || sensor.role === "pap-flow") return flow;
  let total = 0;
  let count = 0;
  for (const belt of belts) {
    const share = sizeAt(belt, tick) / belt.fullAt(baselineTick);
    if (!Number.isFinite(share)) continue;
    total += share;
    count++;
  }
  // Belts that strain against an obstruction must not hide a fall that the flow does show.
  return count === 0 ? flow : Math.min(flow, (1 - BELT_WEIGHT) * flow + (BELT_WEIGHT * total) / count);
}

/** Whether breathing falls to its smallest in a run of ticks, and is seen to rise again. */
function isDip(montage: Montage, { start, end }: Run): boolean {
  const shares = new Float32Array(end - start + 2 * EDGE_TICKS).map((_, i) =>
    shareAt(montage, start - EDGE_TICKS + i, start),
  );
  const inside = shares.subarray(EDGE_TICKS, -EDGE_TICKS);
  const smallest = Math.min(...inside.filter(Number.isFinite));
  const trough = EDGE_TICKS + inside.indexOf(smallest);
  const isLarger = (share: number): boolean => share > LEAST_CONTRAST * smallest;
  return shares.subarray(0, trough).some(isLarger) && shares.subarray(trough).some(isLarger);
}

/** Runs with less than a whole breath between them are one. */
function joined(runs: Run[]): Run[] {
  const merged: Run[] = [];
  for (const run of runs) {
    const previous = merged.at(-1);
    if (previous && run.start - previous.end < run.sensor.breathTicks) previous.end = run.end;
    else merged.push(run);
  }
  return merged;
}

const spanOf = ({ sensor, start, end }: Run): Reduction => reductionOf(sensor, start, end - 1);

/**
 * Beside a deep fall, a window still passes as small with part of a full breath in it. That adds up to a whole breath,
 * which would make a child's hypopnea of one missed breath.
 */
function isLongFall(montage: Montage, run: Run, rules: Rules): boolean {
  const span = spanOf(run);
  if (rules === "adult") return lastsLongEnough(span, rules);
  let smallest = 1;
  for (let tick = run.start; tick < run.end; tick++) smallest = Math.min(smallest, shareAt(montage, tick, tick));
  const blurTicks = run.sensor.breathTicks * Math.max(0, 1 - smallest / BLURRED_SHARE);
  return lastsLongEnough({ ...span, duration: span.duration - blurTicks / TICKS_PER_SECOND }, rules);
}

/** Flow down by 30% for long enough, in order of time. */
export function findShallowBreathing(montage: Montage, rules: Rules): Reduction[] {
  const ticks = montage.hypopnea.length * TICKS_PER_SECOND;
  const runs = runsWhere(ticks, (tick) => shareAt(montage, tick, tick) <= HYPOPNEA_SHARE).flatMap(([start, end]) => {
    const sensor = montage.hypopnea[secondAt(start)];
    return sensor ? [{ start, end, sensor }] : [];
  });
  return joined(runs.filter((run) => isLongFall(montage, run, rules)))
    .filter((run) => spanOf(run).duration <= LONGEST_EVENT_SECONDS && isDip(montage, run))
    .map(spanOf);
}
