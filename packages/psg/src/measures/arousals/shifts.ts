// The AASM's rule: an abrupt shift to faster EEG for 3 s, after 10 s of stable sleep. In REM, the chin must rise for 1 s.
import type { Span } from "@sleepgate/schemas";
import type { Chin } from "../chin/chin.ts";
import type { Eeg } from "../eeg/channel.ts";
import { runsWhere } from "../statistics.ts";
import {
  type Basis,
  basisOf,
  endOfSpan,
  isAsleepAt,
  LEAST_STAGE_SECONDS,
  stageAt,
  type Timeline,
} from "../timeline.ts";
import { TICKS_PER_SECOND } from "./activity.ts";
import { meanRise, type Rise, riseOf } from "./rise.ts";
import { STABLE_SECONDS, sleepBefore } from "./stable-sleep.ts";

export const SHORTEST_AROUSAL_SECONDS = 3;
/** A longer shift is an awakening, or else a change of stage. */
const LONGEST_SECONDS = 30;
/** Of the power in alpha or in beta. Less will do while the chin rises too. */
const EEG_RISE = { alone: 3, withChin: 2, mostOfOneChannel: 12 };
/** Steady EEG passes those by chance a few times an hour. So a shift must also reach this, unless the chin rises. */
const CLEAR_RISE = { times: 5, leastSeconds: 2.5 };
/** Of the chin's amplitude. */
const CHIN_RISE = { times: 2, leastSeconds: 1 };
/** A shift may falter for this many ticks at a time, and for this share of its length. */
const LAPSE = { ticks: 3, share: 0.25 };
/** The bands' filters spread a strong shift. An edge with under this share of the power a little within is such a skirt. */
const SKIRT = { share: 0.15, reachTicks: 3 };

/** The arousals of a night, before they are linked to other events. */
export interface Shifts {
  events: Span[];
  basis: Basis;
  eegs: Eeg[];
  chin: Chin | undefined;
}

interface Rises {
  eeg: Rise;
  /** The same, with no limit on what one channel counts for. */
  wholeEeg: Rise;
  chin: Rise;
}

function risesOf(eegs: Eeg[], chin: Chin | undefined): Rises {
  const activities = eegs.flatMap(({ detail }) => detail?.activity ?? []);
  const alphas = activities.map(({ alpha }) => riseOf(alpha));
  const betas = activities.map(({ beta }) => riseOf(beta));
  function eegRise(mostOfOneChannel: number): Rise {
    const alpha = meanRise(alphas, mostOfOneChannel);
    const beta = meanRise(betas, mostOfOneChannel);
    return (tick, fromTick) => Math.max(alpha(tick, fromTick), beta(tick, fromTick));
  }
  return {
    eeg: eegRise(EEG_RISE.mostOfOneChannel),
    wholeEeg: eegRise(Number.POSITIVE_INFINITY),
    chin: chin ? riseOf(chin.levels) : () => Number.NaN,
  };
}

/** A stretch without the skirts at its two ends. */
function trimmed({ onset, duration }: Span, { wholeEeg }: Rises): Span {
  const first = onset * TICKS_PER_SECOND;
  function skirtSeconds(edge: number, inward: 1 | -1): number {
    const level = SKIRT.share * wholeEeg(edge + inward * SKIRT.reachTicks, first);
    let ticks = 0;
    while (ticks < SKIRT.reachTicks && wholeEeg(edge + inward * ticks, first) < level) ticks++;
    return ticks / TICKS_PER_SECOND;
  }
  const before = skirtSeconds(first, 1);
  // One that was cut at the longest goes on beyond its end.
  if (duration >= LONGEST_SECONDS) return { onset: onset + before, duration };
  const after = skirtSeconds(first + duration * TICKS_PER_SECOND - 1, -1);
  return { onset: onset + before, duration: duration - before - after };
}

/** Every stretch of faster EEG that lasts long enough. Each is measured against the time before its own start. */
function findFastStretches({ eeg, chin }: Rises, seconds: number): Span[] {
  function isFast(tick: number, fromTick: number): boolean {
    const times = eeg(tick, fromTick);
    return times >= EEG_RISE.alone || (times >= EEG_RISE.withChin && chin(tick, fromTick) >= CHIN_RISE.times);
  }
  const stretches: Span[] = [];
  for (let first = 0; first < seconds * TICKS_PER_SECOND; first++) {
    if (!isFast(first, first)) continue;
    const latest = first + LONGEST_SECONDS * TICKS_PER_SECOND;
    let end = first;
    let fastTicks = 0;
    for (let tick = first; tick <= end + LAPSE.ticks && end < latest; tick++) {
      if (!isFast(tick, first)) continue;
      end = tick + 1;
      fastTicks++;
    }
    const isLong = fastTicks >= SHORTEST_AROUSAL_SECONDS * TICKS_PER_SECOND;
    if (!isLong || fastTicks < (1 - LAPSE.share) * (end - first)) continue;
    stretches.push({ onset: first / TICKS_PER_SECOND, duration: (end - first) / TICKS_PER_SECOND });
    first = end;
  }
  return stretches;
}

function chinRisesIn({ onset, duration }: Span, chin: Rise): boolean {
  const first = onset * TICKS_PER_SECOND;
  const runs = runsWhere(duration * TICKS_PER_SECOND, (i) => chin(first + i, first) >= CHIN_RISE.times);
  return runs.some(([start, end]) => end - start >= CHIN_RISE.leastSeconds * TICKS_PER_SECOND);
}

function isClear(stretch: Span, { eeg, chin }: Rises): boolean {
  const first = stretch.onset * TICKS_PER_SECOND;
  const rises = Array.from({ length: stretch.duration * TICKS_PER_SECOND }, (_, i) => eeg(first + i, first));
  const clearSeconds = rises.filter((times) => times >= CLEAR_RISE.times).length / TICKS_PER_SECOND;
  return clearSeconds >= CLEAR_RISE.leastSeconds || chinRisesIn(stretch, chin);
}

/** Null without enough sleep in which an arousal could be seen. */
export function findShifts(all: Eeg[], chin: Chin | undefined, timeline: Timeline): Shifts | null {
  const eegs = all.filter(({ detail }) => detail);
  if (eegs.length === 0 || !timeline.stages.some((stage) => stage > 0)) return null;
  const rises = risesOf(eegs, chin);
  function isScorable(second: number): boolean {
    const tick = second * TICKS_PER_SECOND;
    return rises.eeg(tick, tick) >= 0 && (stageAt(timeline, second) !== "REM" || rises.chin(tick, tick) >= 0);
  }
  const basis = basisOf(timeline, isScorable, LEAST_STAGE_SECONDS);
  if (basis?.perHourOf !== "sleep") return null;

  const stretches = findFastStretches(rises, timeline.stages.length)
    .filter((stretch) => isClear(stretch, rises))
    .map((stretch) => trimmed(stretch, rises))
    .filter(({ duration }) => duration >= SHORTEST_AROUSAL_SECONDS);
  const events = stretches.filter((stretch, i) => {
    const asleep = sleepBefore(timeline, stretch.onset);
    if (asleep === null || !basis.seconds[asleep]) return false;
    const isAfterCalm = i === 0 || stretch.onset - endOfSpan(stretches[i - 1]) >= STABLE_SECONDS;
    const isNewStage = stretch.duration >= LONGEST_SECONDS && isAsleepAt(timeline, stretch.onset + LONGEST_SECONDS / 2);
    return isAfterCalm && !isNewStage && (stageAt(timeline, asleep) !== "REM" || chinRisesIn(stretch, rises.chin));
  });
  return { events, basis, eegs, chin };
}
