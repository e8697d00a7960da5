import type { Span } from "../timeline.ts";
import type { Random } from "./random.ts";

export type SyntheticStage = "W" | "N1" | "N2" | "N3" | "R";

export interface SyntheticEvent extends Span {
  type: "Obstructive apnea" | "Central apnea" | "Hypopnea";
}

/** What happens in a synthetic night. Every signal is drawn from it. */
export interface Night {
  /** One for each 30 s. */
  stages: SyntheticStage[];
  events: SyntheticEvent[];
  /** The event under way in each second. */
  eventAt: (SyntheticEvent | undefined)[];
}

export function planNight(seconds: number, random: Random): Night {
  const stages = planStages(Math.ceil(seconds / 30), random);
  const events: SyntheticEvent[] = [];
  const eventAt = new Array<SyntheticEvent | undefined>(seconds).fill(undefined);
  for (let onset = 150; onset < seconds - 90; onset += 70 + Math.floor(60 * random.uniform())) {
    const duration = 16 + Math.floor(14 * random.uniform());
    const stage = stages[Math.floor(onset / 30)];
    const after = stages[Math.floor((onset + duration) / 30)];
    const chance = { W: 0, N1: 0.5, N2: 0.3, N3: 0.08, R: 0.65 }[stage];
    if (after === "W" || random.uniform() >= chance) continue;
    const pick = random.uniform();
    const type = pick < 0.45 ? "Obstructive apnea" : pick < 0.6 ? "Central apnea" : "Hypopnea";
    events.push({ type, onset, duration });
    eventAt.fill(events.at(-1), onset, onset + duration);
  }
  return { stages, events, eventAt };
}

/** Cycles of about 90 minutes, with deep sleep early and REM late. A short study gets one cycle, squeezed. */
function planStages(epochs: number, random: Random): SyntheticStage[] {
  const squeeze = Math.min(1, epochs / 200);
  const stages: SyntheticStage[] = [];
  function stay(stage: SyntheticStage, minutes: number): void {
    const count = Math.ceil(2 * minutes * squeeze * (0.7 + 0.6 * random.uniform()));
    for (let i = 0; i < count; i++) stages.push(stage === "N2" && random.uniform() < 0.015 ? "W" : stage);
  }
  stay("W", 12);
  for (let cycle = 0; stages.length < epochs; cycle = (cycle + 1) % 6) {
    stay("N1", 5);
    stay("N2", 22 + 3 * cycle);
    stay("N3", Math.max(0, 34 - 10 * cycle));
    stay("N2", 16);
    stay("R", 11 + 5 * cycle);
    stay("W", 1 + 1.5 * cycle);
  }
  return stages.slice(0, epochs);
}
