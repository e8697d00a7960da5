import type { Result } from "@sleepgate/schemas";
import { nightResult } from "./night.fixture.ts";

const channel = { index: 0, label: "C4-M1", minutes: 260 };
const spindles = { count: 520, perMinute: 2, durationSeconds: 0.9, amplitudeMicrovolts: 41, frequencyHz: 13.2 };

/** `nightResult` lacks the sections that an older result lacks. This one has them all. */
export function wholeNight(): Result {
  return {
    ...nightResult(),
    arousals: {
      channels: { eeg: ["C4-M1"], chin: "Chin" },
      events: [{ onset: 52, duration: 6, cause: "breathing", causeOnset: 40.5 }],
      hours: 7,
      eventsPerHour: 14.2,
      withBreathingPerHour: 8,
      withLegMovementPerHour: 2,
      agreement: { scoredCount: 4, foundCount: 6, matchedCount: 3, sensitivity: 0.75, precision: 0.5, f1: 0.6 },
    },
    legMovements: {
      channels: ["Leg L"],
      events: [{ onset: 100, duration: 2, channel: "Leg L", periodic: true, counted: true }],
      perHourOf: "sleep",
      hours: 7,
      eventsPerHour: 22,
      periodicPerHour: 17.5,
      periodicWithArousalPerHour: 2,
      withBreathingPerHour: 3,
      agreement: null,
    },
    spindles: {
      mainChannel: "C4-M1",
      channels: [
        {
          ...channel,
          ...spindles,
          slow: { ...spindles, count: 130, perMinute: 0.5 },
          fast: { ...spindles, count: 390, perMinute: 1.5 },
        },
      ],
    },
    slowWaves: {
      mainChannel: "C4-M1",
      channels: [
        {
          ...channel,
          count: 1300,
          perMinute: 5,
          durationSeconds: 1.2,
          amplitudeMicrovolts: 120,
          slopeMicrovoltsPerSecond: 240,
          coupling: { spindleCount: 80, phaseDegrees: -20, strength: 0.4 },
        },
      ],
    },
    sleepCycles: {
      cycles: [{ onset: 1200, duration: 5400, nremMinutes: 70, remMinutes: 18, complete: true }],
      completeCount: 1,
      meanMinutes: 88,
    },
    remAtonia: { channel: "Chin", minutes: 100, index: 0.93 },
  };
}
