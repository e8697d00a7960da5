import { seededRandom } from "@sleepgate/edf-core";
import { type Recipe, sine, within } from "./night.fixture.ts";

export type Burst = [onset: number, duration: number];
export type Wave = (t: number) => number;

export const every = (periodSeconds: number, count: number, first: number): number[] =>
  Array.from({ length: count }, (_, i) => first + i * periodSeconds);

export const during = (bursts: Burst[], t: number): boolean => bursts.some((burst) => within(t, ...burst));

/** A background that falls with frequency as sleep's does, alike at any rate, and whatever is added to it. */
export function eeg(added: Wave, { rateHz = 100, label = "C4-M1", seed = 1 } = {}): Recipe {
  const random = seededRandom(seed);
  const kept = Math.exp((-2 * Math.PI * 2) / rateHz);
  let level = 0;
  function wave(t: number): number {
    level = kept * level + 10 * Math.sqrt(1 - kept ** 2) * random.noise();
    return level + added(t);
  }
  return { kind: "eeg", label, unit: "uV", rateHz, wave };
}

/** Alpha and beta, as in an arousal. */
export const faster =
  (bursts: Burst[]): Wave =>
  (t) =>
    during(bursts, t) ? 15 * sine(9.5, t) + 6 * sine(21, t) : 0;

/** Noise whose size in µV is given for each moment. */
export function emg(label: string, sizeAt: Wave, { rateHz = 200, added = (_: number): number => 0 } = {}): Recipe {
  const random = seededRandom(label.length + label.charCodeAt(0));
  return { kind: "emg", label, unit: "uV", rateHz, wave: (t) => sizeAt(t) * random.noise() + added(t) };
}

/** A muscle that rests at 2 µV, and has 30 µV in its bursts. */
export const twitching = (label: string, bursts: Burst[], options?: Parameters<typeof emg>[2]): Recipe =>
  emg(label, (t) => (during(bursts, t) ? 30 : 2), options);
