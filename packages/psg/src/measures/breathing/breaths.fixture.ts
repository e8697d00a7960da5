import { seededRandom } from "@sleepgate/edf-core";
import { type Recipe, sine, within } from "../night.fixture.ts";

/** For a time, the breaths keep only the share `left` of their depth. */
export type Dip = [onset: number, duration: number, left: number];

export function breaths(
  kind: "airflow" | "effort",
  dips: Dip[],
  { rateHz = 25, breathHz = 0.25, noise = 0.005 } = {},
): Recipe {
  const random = seededRandom(1);
  const depth = (t: number): number => dips.find(([onset, duration]) => within(t, onset, duration))?.[2] ?? 1;
  return { kind, rateHz, wave: (t) => depth(t) * sine(breathHz, t) + noise * random.noise() };
}

/** SpO2 that falls by some points for 20 s at each onset. */
export function falls(...dips: [onset: number, points: number][]): Recipe {
  const wave = (t: number): number => 96 - (dips.find(([onset]) => within(t, onset, 20))?.[1] ?? 0);
  return { kind: "spo2", rateHz: 1, wave };
}
