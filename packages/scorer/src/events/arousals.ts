import { SHORTEST_AROUSAL_SECONDS, type Trace } from "@sleepgate/psg";
import { meanOver, minus } from "../windows.ts";
import type { EventKind, Features } from "./kind.ts";

/** From a fall by a third to a twentyfold rise. */
export const RISE_KNOTS = [-0.4, 0.4, 1, 1.8, 3];

/** How far a level stands above that of the seconds before. */
export const riseOf = (levels: Trace): Trace => minus(meanOver(levels, -1, 1), meanOver(levels, -20, -5));

const CONTRASTS: Record<string, (levels: Trace) => Trace> = {
  rise: riseOf,
  lastingRise: (levels) => minus(meanOver(levels, -4, 4), meanOver(levels, -35, -12)),
  aboveNext: (levels) => minus(meanOver(levels, -1, 1), meanOver(levels, 8, 25)),
  aboveUsual: (levels) => minus(meanOver(levels, 0, 0), meanOver(levels, -60, 60)),
};

const FEATURES = (["alpha", "beta", "chin"] as const).flatMap((trace) =>
  Object.entries(CONTRASTS).map(([contrast, of]) => ({ name: `${trace}.${contrast}`, trace, of })),
);

/** The rule's own arousals are no feature: it needs stages, and a new night may have none. */
export const AROUSALS: EventKind = {
  part: "arousals",
  knots: Object.fromEntries(FEATURES.map(({ name }) => [name, RISE_KNOTS])),
  featuresOf: (traces): Features =>
    Object.fromEntries(FEATURES.map(({ name, trace, of }) => [name, of(traces[trace])])),
  roles: ["eeg", "emg"],
  smoothingSeconds: 1,
  leastRunSeconds: 2,
  shortestSeconds: SHORTEST_AROUSAL_SECONDS,
  typeOf: () => "arousal",
};
