import { EPOCH_SECONDS, type SlowWaves, type Span, type Spindles, type Waves } from "@sleepgate/schemas";
import { compareEvents } from "../agreement.ts";
import type { Eeg } from "../eeg/channel.ts";
import { cleanEpochs, mainEeg } from "../eeg/choice.ts";
import { mean, round, roundOrNull, sum } from "../statistics.ts";
import { LEAST_STAGE_SECONDS, stageAt, type Timeline } from "../timeline.ts";
import { couplingOf } from "./coupling.ts";
import { type Burst, crestSeconds, FAST_FROM_HZ, findSpindles, SPINDLE_SECONDS, spindleFigures } from "./spindles.ts";
import type { Swing } from "./swings.ts";

export const NO_WAVES: Waves = { spindles: [], slowWaves: [] };

/** What one channel holds in N2 and N3. */
interface Findings {
  eeg: Eeg;
  /** 1 for each second that was searched. */
  seconds: Uint8Array;
  minutes: number;
  spindles: Burst[];
  slowWaves: Swing[];
}

/** 1 for each second of N2 or N3 in an epoch that is neither flat nor an artefact. */
function searchedSeconds(eeg: Eeg, timeline: Timeline): Uint8Array {
  const clean = new Uint8Array(timeline.stages.length);
  for (const { onset } of cleanEpochs(eeg)) clean.fill(1, onset, onset + EPOCH_SECONDS);
  return clean.map((isClean, second) => {
    const stage = stageAt(timeline, second);
    return stage === "N2" || stage === "N3" ? isClean : 0;
  });
}

function search(eeg: Eeg, timeline: Timeline): Findings | null {
  const seconds = searchedSeconds(eeg, timeline);
  if (!eeg.detail || sum(seconds) < LEAST_STAGE_SECONDS) return null;
  return {
    eeg,
    seconds,
    minutes: sum(seconds) / 60,
    spindles: findSpindles(eeg.detail.sigma, seconds),
    slowWaves: eeg.detail.slowWaves.filter(({ troughSeconds }) => seconds[Math.floor(troughSeconds)]),
  };
}

function spindleChannel({ eeg, seconds, minutes, spindles }: Findings, marked: Span[]): Spindles["channels"][number] {
  const comparable = marked.filter(({ onset, duration }) => seconds[Math.floor(onset + duration / 2)]);
  const { slow = [], fast = [] } = Object.groupBy(spindles, ({ frequencyHz }) =>
    frequencyHz < FAST_FROM_HZ ? "slow" : "fast",
  );
  return {
    index: eeg.index,
    label: eeg.label,
    minutes: round(minutes),
    ...spindleFigures(spindles, minutes),
    slow: spindleFigures(slow, minutes),
    fast: spindleFigures(fast, minutes),
    agreement: marked.length > 0 ? compareEvents(spindles, comparable, SPINDLE_SECONDS.least) : null,
  };
}

function slowWaveChannel({ eeg, minutes, spindles, slowWaves }: Findings): SlowWaves["channels"][number] {
  const meanOf = (field: keyof Swing, decimals: number): number | null =>
    roundOrNull(mean(slowWaves.map((wave) => wave[field])), decimals);
  return {
    index: eeg.index,
    label: eeg.label,
    minutes: round(minutes),
    count: slowWaves.length,
    perMinute: round(slowWaves.length / minutes, 3),
    durationSeconds: meanOf("duration", 2),
    amplitudeMicrovolts: meanOf("amplitudeMicrovolts", 1),
    slopeMicrovoltsPerSecond: meanOf("slopeMicrovoltsPerSecond", 1),
    coupling: couplingOf(spindles, slowWaves),
  };
}

/** Channel by channel, and within each in order of time. */
function listWaves(findings: Findings[], timeline: Timeline): Waves {
  const listed = (eeg: Eeg, wave: Span & { amplitudeMicrovolts: number }, peakSeconds: number) => ({
    onset: round(wave.onset),
    duration: round(wave.duration),
    channel: eeg.label,
    stage: stageAt(timeline, peakSeconds) ?? "N2",
    amplitudeMicrovolts: round(wave.amplitudeMicrovolts, 1),
  });
  return {
    spindles: findings.flatMap(({ eeg, spindles }) =>
      spindles.map((spindle) => ({
        ...listed(eeg, spindle, crestSeconds(spindle)),
        frequencyHz: round(spindle.frequencyHz),
      })),
    ),
    slowWaves: findings.flatMap(({ eeg, slowWaves }) =>
      slowWaves.map((wave) => ({
        ...listed(eeg, wave, wave.troughSeconds),
        slopeMicrovoltsPerSecond: round(wave.slopeMicrovoltsPerSecond, 1),
      })),
    ),
  };
}

/** Both sections are null when no channel has enough of N2 and N3. `marked` are the lab's spindles. */
export function measureWaves(
  eegs: Eeg[],
  timeline: Timeline,
  marked: Span[],
): { spindles: Spindles | null; slowWaves: SlowWaves | null; waves: Waves } {
  const findings = eegs.flatMap((eeg) => search(eeg, timeline) ?? []);
  const mainChannel = mainEeg(findings.map(({ eeg }) => eeg))?.label;
  if (mainChannel === undefined) return { spindles: null, slowWaves: null, waves: NO_WAVES };
  return {
    spindles: { mainChannel, channels: findings.map((found) => spindleChannel(found, marked)) },
    slowWaves: { mainChannel, channels: findings.map(slowWaveChannel) },
    waves: listWaves(findings, timeline),
  };
}
