// What a scorer can step through and not correct: spindles, slow waves and sleep cycles.
import { type Edf, stretchesBetween } from "@sleepgate/edf-core";
import { measureChannel, measureNight, NO_WAVES, pairElectrodes, readRecorded } from "@sleepgate/psg";
import { endOf } from "@sleepgate/report";
import { mainChannelOf, type Result, type Scoring, type Span, type Waves } from "@sleepgate/schemas";

export const LANDMARK_NAMES = { spindle: "Spindle", "slow-wave": "Slow wave", cycle: "Sleep cycle" } as const;
export type LandmarkKind = keyof typeof LANDMARK_NAMES;

export const isLandmarkKind = (name: string): name is LandmarkKind => name in LANDMARK_NAMES;

/** The kinds that a result has figures for. */
export function landmarkKindsOf({ spindles, slowWaves, sleepCycles }: Result): LandmarkKind[] {
  const sections = { spindle: spindles, "slow-wave": slowWaves, cycle: sleepCycles };
  return Object.keys(sections)
    .filter(isLandmarkKind)
    .filter((kind) => sections[kind]);
}

/**
 * The main channel's spindles and slow waves. A result does not list them, so they are found again in the recording,
 * by the analysis's own calls and with the result's stages.
 */
export async function findWaves(edf: Edf, result: Result): Promise<Waves> {
  const main = mainChannelOf(result.spindles);
  if (!main || !result.sleep) return NO_WAVES;
  const { analysed, segments } = result.recording;
  const { signals } = edf.header;
  const stretches = stretchesBetween((await edf.timeline()).segments, analysed.onset, endOf(analysed));
  const pair = pairElectrodes(signals, result.channels).get(main.index);
  const [electrode, mastoid] = await readRecorded(edf, stretches, [
    signals[main.index],
    ...(pair ? [pair.reference] : []),
  ]);
  const reference = pair && { ...mastoid, derivation: pair.derivation };
  const eeg = measureChannel({ ...electrode, kind: "eeg", reference });
  const scoring: Scoring = { version: 1, stages: result.sleep.hypnogram, events: [], lightsOff: null, lightsOn: null };
  return measureNight(eeg ? [eeg] : [], { analysed, segments, scoring }).waves;
}

export function landmarksOf(kind: LandmarkKind, result: Result, waves: Waves): Span[] {
  if (kind === "cycle") return result.sleepCycles?.cycles ?? [];
  return kind === "spindle" ? waves.spindles : waves.slowWaves;
}
