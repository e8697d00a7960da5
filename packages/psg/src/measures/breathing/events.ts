import type { BreathingEventType, Desaturation, Span } from "@sleepgate/schemas";
import { endOfSpan, overlapSeconds } from "../timeline.ts";
import { endedByArousals, explainDesaturations, indexByTime, LAG_SECONDS } from "./causes.ts";
import { apneaType } from "./effort.ts";
import type { Montage } from "./montage.ts";
import { findPauses, type Pause } from "./pauses.ts";
import type { Reduction } from "./reduction.ts";
import { findShallowBreathing } from "./shallow.ts";

export interface Oxygen {
  values: Float32Array;
  desaturations: Desaturation[];
}

export interface FoundEvent extends Reduction {
  type: BreathingEventType;
  desaturation: number | null;
}

export interface Findings {
  /** Apneas, and hypopneas with a desaturation. */
  events: FoundEvent[];
  /** The hypopneas that only an arousal confirms. */
  aroused: FoundEvent[];
  /** What another scorer might count as well: reductions with no desaturation, and desaturations with no reduction. */
  doubtful: Span[];
  /** Pauses that can only be a loss of signal. */
  lost: Span[];
}

/** A longer pause lowers SpO2. If it does not, the air was going past a sensor that had slipped. */
const LONGEST_HARMLESS_SECONDS = 60;

/** Whether SpO2 was measured through a pause and after it, and never fell by 3 points. */
function keepsSaturation(pause: Span, oxygen: Oxygen | null): boolean {
  const values = oxygen?.values.subarray(Math.floor(pause.onset), endOfSpan(pause) + LAG_SECONDS.usual);
  return !!values?.length && Math.max(...values) - Math.min(...values) < 3;
}

/** Sorts the night's pauses and reductions into events, doubts and lost signal. */
export function findEvents(montage: Montage, oxygen: Oxygen | null, arousals: Span[]): Findings {
  const pauses = findPauses(montage);
  const isApnea = (pause: Pause): boolean =>
    pause.resumes && !(pause.duration > LONGEST_HARMLESS_SECONDS && keepsSaturation(pause, oxygen));
  const apneas = pauses.filter(isApnea);
  const pausesNear = indexByTime(pauses);
  const shallow = findShallowBreathing(montage).filter(
    (reduction) => !pausesNear(reduction.onset).some((pause) => overlapSeconds(pause, reduction) > 0),
  );

  const { drops, unexplained } = explainDesaturations(apneas, shallow, oxygen?.desaturations ?? []);
  const ended = endedByArousals([...apneas, ...shallow], arousals);
  const unconfirmed = shallow.filter((reduction) => !drops.has(reduction));
  const eventOf = (reduction: Reduction, type: BreathingEventType): FoundEvent => ({
    ...reduction,
    type,
    desaturation: drops.get(reduction) ?? null,
  });
  return {
    events: [
      ...apneas.map((apnea) => eventOf(apnea, apneaType(apnea, montage.belts))),
      ...shallow.filter((reduction) => drops.has(reduction)).map((reduction) => eventOf(reduction, "hypopnea")),
    ].sort((a, b) => a.onset - b.onset),
    aroused: unconfirmed.filter((reduction) => ended.has(reduction)).map((reduction) => eventOf(reduction, "hypopnea")),
    doubtful: [...unconfirmed, ...unexplained],
    lost: pauses.filter((pause) => !isApnea(pause)),
  };
}
