import { seededRandom } from "@sleepgate/edf-core";
import type { Recipe } from "../night.fixture.ts";

/** One beat in mV, by the seconds since its apex. */
export type BeatWave = (since: number) => number;

const bump = (x: number): number => Math.exp(-x * x);

export const narrowBeat =
  ({ pWave = 0, tWave = 0.25 } = {}): BeatWave =>
  (since) =>
    pWave * bump((since + 0.16) / 0.035) +
    bump(since / 0.014) -
    0.25 * bump((since - 0.03) / 0.014) +
    tWave * bump((since - 0.24) / 0.055);

export const wideBeat =
  ({ size = 1, spike = 0 } = {}): BeatWave =>
  (since) =>
    spike * bump((since + 0.07) / 0.003) +
    size * (bump(since / 0.04) - 0.4 * bump((since - 0.06) / 0.03) - 0.35 * bump((since - 0.3) / 0.07));

export function beatsOf(seconds: number, intervalAt: (t: number, beat: number) => number): number[] {
  const beats = [0.5];
  for (let t = 0.5 + intervalAt(0.5, 0); t < seconds - 0.5; t += intervalAt(t, beats.length - 1)) beats.push(t);
  return beats;
}

export interface LeadHabits {
  rateHz?: number;
  noise?: number;
  /** The wave of the beat with an index. */
  waveOf?: (beat: number) => BeatWave;
  shape?: (mv: number, t: number) => number;
}

export function ecg(beats: number[], habits: LeadHabits = {}): Recipe {
  const { rateHz = 128, noise = 0.01, waveOf = () => narrowBeat(), shape = (mv) => mv } = habits;
  const random = seededRandom(2);
  const waves = beats.map((_, beat) => waveOf(beat));
  let next = 0;
  function wave(t: number): number {
    while (beats[next] < t) next++;
    const mv = (waves[next - 1]?.(t - beats[next - 1]) ?? 0) + (waves[next]?.(t - beats[next]) ?? 0);
    return shape(mv, t) + noise * random.noise();
  }
  return { kind: "ecg", rateHz, wave };
}
