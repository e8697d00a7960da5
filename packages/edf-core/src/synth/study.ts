import type { Annotation } from "../annotations.ts";
import { InputError } from "../errors.ts";
import { digitalRange } from "../samples.ts";
import { scaleOf } from "../signal.ts";
import { createDraft, type Draft, type DraftSignal } from "../write/draft.ts";
import { type Night, planNight } from "./night.ts";
import { seededRandom } from "./random.ts";
import { airflow, chin, ecg, eeg, effort, eog, leg, spo2, type Wave, type WaveMaker } from "./waves.ts";

type Sensor = [label: string, rateHz: number, unit: string, min: number, max: number, wave: WaveMaker];

const MONTAGE: Sensor[] = [
  ["F4-M1", 256, "uV", -500, 500, eeg],
  ["C4-M1", 256, "uV", -500, 500, eeg],
  ["O2-M1", 256, "uV", -500, 500, eeg],
  ["E1-M2", 128, "uV", -500, 500, eog(1)],
  ["E2-M2", 128, "uV", -500, 500, eog(-1)],
  ["Chin", 256, "uV", -250, 250, chin],
  ["Leg L", 128, "uV", -250, 250, leg],
  ["ECG", 256, "mV", -3, 3, ecg],
  ["Airflow", 32, "mV", -2, 2, airflow],
  ["Thorax", 32, "mV", -2, 2, effort],
  ["Abdomen", 32, "mV", -2, 2, effort],
  ["SpO2", 1, "%", 0, 255, spo2],
];

/** A synthetic study's length (8 hours by default) and seed, and whether it is scored. */
export interface SynthOptions {
  minutes?: number;
  seed?: number;
  /** Add the stages and breathing events that the signals were drawn from, as EDF+ annotations. */
  scored?: boolean;
}

/**
 * A seeded study that resembles a night's physiology. It is made as it is written, so any length fits in memory.
 *
 * @example
 * ```ts
 * const bytes = await encodeEdf(synthesizeStudy({ minutes: 20, scored: true }));
 * ```
 */
export function synthesizeStudy({ minutes = 480, seed = 1, scored = false }: SynthOptions = {}): Draft {
  const seconds = Math.round(minutes * 60);
  if (!(seconds >= 1 && seconds < 1e7)) throw new InputError("bad-range", `A study cannot last ${minutes} minutes.`);
  const night = planNight(seconds, seededRandom(seed));
  return createDraft({
    plus: scored,
    recording: "Startdate X X X Sleepgate_synthetic",
    start: { date: null, seconds: 22.5 * 3600 },
    signals: MONTAGE.map((sensor, i) =>
      sensorSignal(sensor, night, seconds, Math.imul(seed, 7919) + 104_729 * (i + 1)),
    ),
    annotations: scored ? annotationsOf(night, seconds) : [],
  });
}

function sensorSignal(sensor: Sensor, night: Night, seconds: number, seed: number): DraftSignal {
  const [label, rateHz, unit, physicalMin, physicalMax, makeWave] = sensor;
  const calibration = { ...digitalRange(2), physicalMin, physicalMax };
  const { gain, offset } = scaleOf(calibration);
  let wave: Wave | undefined;
  let position = 0;
  function digital(start: number, end: number): Int16Array {
    // A wave can only run forwards, so going back starts it again.
    if (!wave || start < position) {
      wave = makeWave(rateHz, seededRandom(seed), night);
      position = 0;
    }
    const samples = new Int16Array(end - start);
    for (; position < end; position++) {
      const t = position / rateHz;
      const value = wave(t, night.stages[Math.floor(t / 30)], night.eventAt[Math.floor(t)]);
      if (position >= start) samples[position - start] = Math.round((value - offset) / gain);
    }
    return samples;
  }
  return { label, unit, transducer: "", prefiltering: "", rateHz, sampleCount: seconds * rateHz, calibration, digital };
}

function annotationsOf({ stages, events }: Night, seconds: number): Annotation[] {
  return [
    ...stages.map((stage, i) => ({
      onset: 30 * i,
      duration: Math.min(30, seconds - 30 * i),
      text: `Sleep stage ${stage}`,
    })),
    ...events.map(({ onset, duration, type }) => ({ onset, duration, text: type })),
  ];
}
