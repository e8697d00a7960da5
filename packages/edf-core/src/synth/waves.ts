import type { Night, SyntheticEvent, SyntheticStage } from "./night.ts";
import type { Random } from "./random.ts";

/** Gives the next sample each time it is called, at time `t`. */
export type Wave = (t: number, stage: SyntheticStage, event: SyntheticEvent | undefined) => number;
export type WaveMaker = (rateHz: number, random: Random, night: Night) => Wave;
type ByStage = Record<SyntheticStage, number>;

const TURN = 2 * Math.PI;
const bump = (x: number): number => (Math.abs(x) < 4 ? Math.exp(-x * x) : 0);
const breath = (t: number): number => Math.sin(TURN * 0.25 * t + 1.5 * Math.sin(t / 37));

/** Noise of unit variance around one frequency. */
function rhythm(hertz: number, widthHz: number, rateHz: number, random: Random): () => number {
  const radius = Math.exp((-Math.PI * widthHz) / rateHz);
  const a1 = 2 * radius * Math.cos((TURN * hertz) / rateHz);
  const a2 = -radius * radius;
  const drive = Math.sqrt(((1 + a2) * ((1 - a2) ** 2 - a1 ** 2)) / (1 - a2));
  let last = 0;
  let before = 0;
  return () => {
    const next = a1 * last + a2 * before + drive * random.noise();
    before = last;
    last = next;
    return next;
  };
}

const DELTA: ByStage = { W: 6, N1: 10, N2: 20, N3: 48, R: 9 };
const THETA: ByStage = { W: 4, N1: 11, N2: 9, N3: 8, R: 10 };
const ALPHA: ByStage = { W: 17, N1: 4, N2: 2, N3: 2, R: 3 };

export const eeg: WaveMaker = (rateHz, random) => {
  const delta = rhythm(1, 1.5, rateHz, random);
  const theta = rhythm(6, 3, rateHz, random);
  const alpha = rhythm(10, 1, rateHz, random);
  return (t, stage) => {
    const spindle = stage === "N2" ? 30 * bump(((t % 11) - 2) / 0.4) : 0;
    const background = DELTA[stage] * delta() + THETA[stage] * theta() + ALPHA[stage] * alpha();
    return background + (spindle && spindle * Math.sin(TURN * 13 * t)) + (stage === "W" ? 5 : 2) * random.noise();
  };
};

const EYE_MOVEMENT: ByStage = { W: 50, N1: 25, N2: 0, N3: 0, R: 90 };

export function eog(side: 1 | -1): WaveMaker {
  return (rateHz, random) => {
    const delta = rhythm(1, 1.5, rateHz, random);
    return (t, stage) => {
      const gaze = EYE_MOVEMENT[stage] && Math.tanh((stage === "N1" ? 1 : 9) * Math.sin(1.3 * t) * Math.sin(0.47 * t));
      return side * EYE_MOVEMENT[stage] * gaze + 0.5 * DELTA[stage] * delta() + 3 * random.noise();
    };
  };
}

const TONE: ByStage = { W: 16, N1: 9, N2: 6, N3: 5, R: 1.5 };

export const chin: WaveMaker = (_, random) => (_t, stage) => TONE[stage] * random.noise();
export const leg: WaveMaker = (_, random) => (t, stage) => (stage === "W" && t % 41 < 1.5 ? 35 : 3) * random.noise();

const BEAT_SECONDS: ByStage = { W: 0.83, N1: 0.94, N2: 1, N3: 1.05, R: 0.9 };

export const ecg: WaveMaker = (_, random) => {
  let peak = 0.4;
  let interval = 0.85;
  return (t, stage, event) => {
    if (t > peak + 0.45) {
      interval += 0.1 * (BEAT_SECONDS[stage] + (event ? 0.1 : 0) - interval) + 0.012 * random.noise();
      peak += interval + 0.03 * breath(t);
    }
    const since = t - peak;
    const qrs = 1.1 * bump(since / 0.014) - 0.2 * bump((since - 0.03) / 0.012);
    return qrs + 0.1 * bump((since + 0.16) / 0.03) + 0.25 * bump((since - 0.25) / 0.06) + 0.015 * random.noise();
  };
};

/** `kept` is the share of a normal breath that remains during each kind of event. */
function breathing(kept: Record<SyntheticEvent["type"], number>, lagSeconds: number): WaveMaker {
  return (rateHz, random) => {
    let depth = 1;
    return (t, _, event) => {
      depth += ((event ? kept[event.type] : 1) - depth) * (4 / rateHz);
      return depth * (1 + 0.06 * Math.sin(t / 9)) * breath(t - lagSeconds) + 0.008 * random.noise();
    };
  };
}

export const airflow = breathing({ "Obstructive apnea": 0.02, "Central apnea": 0.02, Hypopnea: 0.45 }, 0);
export const effort = breathing({ "Obstructive apnea": 0.6, "Central apnea": 0.02, Hypopnea: 0.7 }, 1);

const CIRCULATION_SECONDS = 14;

export const spo2: WaveMaker = (rateHz, _, night) => {
  let saturation = 96.6;
  return (t) => {
    const event = night.eventAt[Math.floor(t) - CIRCULATION_SECONDS];
    const fall = event?.type === "Hypopnea" ? 0.28 : 0.36;
    saturation += (event ? -fall : 0.2 * (96.6 + 0.5 * Math.sin(t / 900) - saturation)) / rateHz;
    return Math.round(saturation);
  };
};
