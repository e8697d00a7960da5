import { type Random, seededRandom } from "@sleepgate/edf-core";
import type { ChannelRole, Span } from "@sleepgate/schemas";
import type { Recipe } from "../night.fixture.ts";
import { endOfSpan } from "../timeline.ts";

const RATE_HZ = 8;
const CIRCULATION_SECONDS = 18;

export interface Habits {
  seconds: number;
  /** The least and most of the breathing between two events, and of an event. */
  betweenSeconds: [number, number];
  eventSeconds?: [number, number];
  breathSeconds?: number;
  /** The spread of the breaths' depths and lengths, as a share. */
  unrest?: number;
  seed?: number;
}

interface Breath extends Span {
  depth: number;
}

const between = (random: Random, [least, most]: [number, number]): number => least + random.uniform() * (most - least);

/** No two breaths are alike. One event in five is an apnea, and each ends in a few gasps. */
function breathe(habits: Habits, random: Random): { breaths: Breath[]; events: Span[] } {
  const { seconds, betweenSeconds, eventSeconds = [14, 40], breathSeconds = 4, unrest = 0.1 } = habits;
  const breaths: Breath[] = [];
  const events: Span[] = [];
  let now = 0;
  function goOn(duration: number, depthOf: (breath: number) => number): void {
    const end = now + duration;
    for (let breath = 0; now < end; breath++) {
      const length = breathSeconds * Math.exp(unrest * random.noise());
      breaths.push({ onset: now, duration: length, depth: depthOf(breath) * Math.exp(unrest * random.noise()) });
      now += length;
    }
  }
  goOn(150, () => 1);
  while (now < seconds - 150) {
    const onset = now;
    const left = random.uniform() < 0.2 ? 0.02 : between(random, [0.3, 0.55]);
    goOn(between(random, eventSeconds), () => left);
    events.push({ onset, duration: now - onset });
    goOn(between(random, betweenSeconds), (breath) => 1 + 0.5 ** (breath + 1));
  }
  goOn(150, () => 1);
  return { breaths, events };
}

function saturationOf(events: Span[], seconds: number): Recipe {
  const percents = new Array<number>(seconds).fill(96);
  for (const { onset, duration } of events) {
    const start = Math.round(onset + CIRCULATION_SECONDS);
    for (let i = 0; i < duration + 8; i++)
      percents[start + i] = 96 - 5 * Math.min(i / duration, 1 - (i - duration) / 8);
  }
  return { kind: "spo2", rateHz: 1, wave: (t) => Math.round(percents[t]) };
}

/** A night of unstable breathing as each sensor sees it, and the events that it was drawn from. */
export function sleeper(habits: Habits): Record<"thermal" | "cannula" | "belt" | "spo2", Recipe> & { events: Span[] } {
  const random = seededRandom(habits.seed ?? 1);
  const { breaths, events } = breathe(habits, random);

  /** Every ten minutes the sleeper turns over, and the sensor's gain changes. */
  function sensor(role: ChannelRole, response: (depth: number, wave: number) => number): Recipe {
    const gains = Array.from({ length: Math.ceil(habits.seconds / 600) }, () => Math.exp(0.3 * random.noise()));
    const samples = new Float32Array(habits.seconds * RATE_HZ);
    for (const breath of breaths) {
      for (let i = Math.ceil(breath.onset * RATE_HZ); i < endOfSpan(breath) * RATE_HZ; i++) {
        const wave = Math.sin((2 * Math.PI * (i / RATE_HZ - breath.onset)) / breath.duration);
        samples[i] = gains[Math.floor(i / RATE_HZ / 600)] * response(breath.depth, wave) + 0.01 * random.noise();
      }
    }
    const kind = role === "effort" ? role : "airflow";
    return { kind, role, label: role, rateHz: RATE_HZ, wave: (t) => samples[Math.round(t * RATE_HZ)] };
  }
  return {
    events,
    // Heat levels off as the flow grows, and pressure goes with its square.
    thermal: sensor("thermal", (depth, wave) => (wave * 1.7 * depth) / (depth + 0.7)),
    cannula: sensor("nasal-pressure", (depth, wave) => depth ** 2 * wave * Math.abs(wave)),
    belt: sensor("effort", (depth, wave) => wave * (0.3 + 0.7 * depth)),
    spo2: saturationOf(events, habits.seconds),
  };
}
