// A night as a few values for each second, from which a lab's own way of scoring events can be learnt.
import type { ChannelRole } from "@sleepgate/schemas";
import { TICKS_PER_SECOND as EEG_TICKS_PER_SECOND } from "./arousals/activity.ts";
import { withSleepBefore } from "./arousals/stable-sleep.ts";
import { TICKS_PER_SECOND } from "./breathing/excursion.ts";
import type { Montage, Rota } from "./breathing/montage.ts";
import type { Sensor } from "./breathing/sensor.ts";
import { CHIN_TICKS_PER_SECOND, type Chin } from "./chin/chin.ts";
import type { Eeg } from "./eeg/channel.ts";
import type { Marks } from "./marks.ts";
import type { Oxygen } from "./oxygen/desaturations.ts";
import { quantile, sorted } from "./statistics.ts";
import { type Basis, basisOf, countedSecond, LEAST_STAGE_SECONDS, type Timeline } from "./timeline.ts";

/** What the measures made of a night on the way to their figures. */
export interface Workings {
  timeline: Timeline;
  marks: Marks;
  /** The sensors that breathing was scored on, and the time that its index describes. */
  airflow: { montage: Montage; basis: Basis } | null;
  oxygen: Oxygen | null;
  eegs: Eeg[];
  chin: Chin | undefined;
}

/** One value for each second of the recording's clock. NaN where no sensor gives one. */
export type Trace = Float32Array;

export interface Traces {
  /** The log of the breath's size against the usual one, on the sensor that is best for hypopneas. */
  flow: Trace;
  /** The same on the sensor that is best for apneas. */
  apneaFlow: Trace;
  /** The same, as the belts' mean. */
  belt: Trace;
  /** In percent. */
  spo2: Trace;
  /** The log of the band's power, as the mean of the EEG channels. */
  alpha: Trace;
  beta: Trace;
  /** The log of the chin's level. */
  chin: Trace;
  /** The role of each sensor behind them, once. */
  sensors: ChannelRole[];
  /** For each kind of event, the seconds in which one counts, and the hours of its index. Null without its sensor. */
  bases: Record<"breathing" | "arousals", Basis | null>;
}

/** The usual breath is this percentile of the two minutes around. */
const USUAL = { share: 0.7, seconds: 120, stepSeconds: 20 };
/** What is left of a breath below this is noise, whose log would swing widely. */
const LEAST_BREATH_SHARE = 0.02;

function traceOf(seconds: number, valueAt: (second: number) => number): Trace {
  const trace = new Float32Array(seconds);
  for (let second = 0; second < seconds; second++) trace[second] = valueAt(second);
  return trace;
}

/** Of the traces that have a value at each second. */
function meanTrace(traces: Trace[], seconds: number): Trace {
  return traceOf(seconds, (second) => {
    let total = 0;
    let count = 0;
    for (const trace of traces) {
      if (!Number.isFinite(trace[second])) continue;
      total += trace[second];
      count++;
    }
    return total / count;
  });
}

function relativeBreaths({ sizes, valid, breathTicks }: Sensor, seconds: number): Trace {
  // A size is of the window that starts at its tick, and is wanted around the second's middle.
  const leadTicks = Math.round((breathTicks - TICKS_PER_SECOND) / 2);
  const own = traceOf(seconds, (second) => (valid[second] ? sizes[second * TICKS_PER_SECOND - leadTicks] : Number.NaN));
  const usual = Array.from({ length: Math.ceil(seconds / USUAL.stepSeconds) }, (_, step) => {
    const start = (step + 0.5) * USUAL.stepSeconds - USUAL.seconds / 2;
    return quantile(sorted(own.subarray(Math.max(0, start), start + USUAL.seconds)), USUAL.share);
  });
  return traceOf(seconds, (second) => {
    const size = Math.max(1, usual[Math.floor(second / USUAL.stepSeconds)]);
    return Math.log(Math.max(LEAST_BREATH_SHARE, own[second] / size));
  });
}

function breathingTraces(montage: Montage | undefined, seconds: number): Pick<Traces, "flow" | "apneaFlow" | "belt"> {
  const { flows = [], belts = [], hypopnea = [], apnea = [] } = montage ?? {};
  const breaths = flows.map((sensor) => relativeBreaths(sensor, seconds));
  const following = (rota: Rota): Trace =>
    traceOf(seconds, (second) => {
      const sensor = rota[second];
      return sensor ? breaths[flows.indexOf(sensor)][second] : Number.NaN;
    });
  const efforts = belts.map((belt) => relativeBreaths(belt, seconds));
  return { flow: following(hypopnea), apneaFlow: following(apnea), belt: meanTrace(efforts, seconds) };
}

/** The log of each second's mean level, as the mean of several channels. */
function logLevels(channels: Float32Array[], ticksPerSecond: number, seconds: number): Trace {
  const traces = channels.map((levels) =>
    traceOf(seconds, (second) => {
      let total = 0;
      for (let tick = 0; tick < ticksPerSecond; tick++) total += levels[second * ticksPerSecond + tick];
      return Math.log(total / ticksPerSecond);
    }),
  );
  return meanTrace(traces, seconds);
}

/** An arousal counts for some seconds after the sleep that it ends. */
function arousalBasis(timeline: Timeline, eeg: Trace): Basis | null {
  const basis = basisOf(timeline, (second) => !Number.isNaN(eeg[second]), LEAST_STAGE_SECONDS);
  if (basis?.perHourOf !== "sleep") return basis;
  const followsSleep = (onset: number): boolean => countedSecond(basis, withSleepBefore({ onset, duration: 1 })) >= 0;
  return { ...basis, seconds: basis.seconds.map((counts, second) => counts || Number(followsSleep(second))) };
}

export function tracesOf({ timeline, airflow, oxygen, eegs, chin }: Workings): Traces {
  const seconds = timeline.recorded.length;
  const activities = eegs.flatMap(({ detail }) => detail?.activity ?? []);
  const [alpha, beta] = (["alpha", "beta"] as const).map((band) => {
    const powers = activities.map((activity) => activity[band]);
    return logLevels(powers, EEG_TICKS_PER_SECOND, seconds);
  });
  const { flows = [], belts = [] } = airflow?.montage ?? {};
  const sensors = new Set([...flows, ...belts].map(({ role }) => role));
  if (oxygen) sensors.add("spo2");
  if (activities.length > 0) sensors.add("eeg");
  if (chin) sensors.add("emg");
  return {
    ...breathingTraces(airflow?.montage, seconds),
    spo2: traceOf(seconds, (second) => oxygen?.values[second] ?? Number.NaN),
    alpha,
    beta,
    chin: logLevels(chin ? [chin.levels] : [], CHIN_TICKS_PER_SECOND, seconds),
    sensors: [...sensors],
    bases: { breathing: airflow?.basis ?? null, arousals: arousalBasis(timeline, alpha) },
  };
}
