import type { Rules } from "@sleepgate/schemas";
import { median } from "../statistics.ts";
import { endOfSpan } from "../timeline.ts";
import { LONGEST_EVENT_SECONDS } from "./attachment.ts";
import { TICKS_PER_SECOND } from "./excursion.ts";
import type { Montage } from "./montage.ts";
import { lastsLongEnough, type Reduction, reductionOf, sizesWithin } from "./reduction.ts";
import { type Sensor, sizeAt } from "./sensor.ts";

/** The AASM's rule: the share of the baseline that is left in an apnea. */
const APNEA_SHARE = 0.1;
/** A movement of air below this share is not yet a breath, and does not end an apnea. */
const BREATH_SHARE = 0.3;

export interface Pause extends Reduction {
  /** False when breathing is not seen to resume: the signal ends, is lost, or stays at its new level. */
  resumes: boolean;
}

/** The first and last tick at which a window of one breath is small enough. */
interface Run {
  first: number;
  last: number;
  baseline: number;
}

function stillRuns(sensor: Sensor): Run[] {
  const runs: Run[] = [];
  for (let tick = 0; tick < sensor.sizes.length; tick++) {
    const baseline = sensor.usualAt(tick);
    if (!(sizeAt(sensor, tick) <= APNEA_SHARE * baseline)) continue;
    const first = tick;
    const latest = first + LONGEST_EVENT_SECONDS * TICKS_PER_SECOND;
    while (tick < latest && sizeAt(sensor, tick + 1) <= APNEA_SHARE * baseline) tick++;
    runs.push({ first, last: tick, baseline });
  }
  return runs;
}

/** As the AASM has it, a pause runs from the last real breath to the next. */
function pausesOf(sensor: Sensor): Pause[] {
  function reach(from: number, step: 1 | -1, most: number, { baseline }: Run): number {
    let ticks = 0;
    while (ticks < most && sizeAt(sensor, from + step * (ticks + 1)) <= BREATH_SHARE * baseline) ticks++;
    return from + step * ticks;
  }
  const joined: Run[] = [];
  for (const run of stillRuns(sensor)) {
    const previous = joined.at(-1);
    if (previous && reach(previous.last, 1, 2 * sensor.breathTicks, previous) >= run.first) previous.last = run.last;
    else joined.push(run);
  }
  const edgeTicks = sensor.breathTicks / 2;
  return joined.map((run) => {
    const last = reach(run.last, 1, edgeTicks, run);
    const pause = reductionOf(sensor, reach(run.first, -1, edgeTicks, run), last);
    return { ...pause, resumes: sizeAt(sensor, last + 1) >= 0 && pause.duration <= LONGEST_EVENT_SECONDS };
  });
}

/** Whether another sensor shows the air that this one misses, as when the sleeper breathes through the mouth. */
function flowsElsewhere(pause: Pause, flows: Sensor[]): boolean {
  const { role } = pause.sensor;
  if (role === "pap-flow") return false;
  // A sensor of unknown type may be a belt, which goes on moving in an obstructive apnea.
  const witnesses = flows.filter(
    (other) => other !== pause.sensor && !(role === "thermal" && other.role === "airflow"),
  );
  return witnesses.some(
    (other) =>
      other.valid[Math.floor(pause.onset)] &&
      median(sizesWithin(other, pause)) > BREATH_SHARE * other.usualAt(pause.onset * TICKS_PER_SECOND),
  );
}

/** Flow down by 90% for long enough on the sensor that is in use, in order of time. */
export function findPauses({ flows, apnea }: Montage, rules: Rules): Pause[] {
  const pauses = flows
    .filter((sensor) => apnea.includes(sensor))
    .flatMap(pausesOf)
    .filter((pause) => lastsLongEnough(pause, rules))
    .filter((pause) => apnea[Math.floor(pause.onset)] === pause.sensor && !flowsElsewhere(pause, flows))
    .sort((a, b) => a.onset - b.onset);
  // Where one sensor takes over from another, both may show the same pause.
  return pauses.filter(
    (pause, i) => i === 0 || pause.sensor === pauses[i - 1].sensor || pause.onset >= endOfSpan(pauses[i - 1]),
  );
}
