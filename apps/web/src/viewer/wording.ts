import { fixed, timeAt } from "@sleepgate/report";
import { EVENT_NAMES, type Mark, type ViewChannel } from "@sleepgate/review";
import type { ScoredEvent } from "@sleepgate/schemas";
import type { Review } from "./state/review.ts";

export function describeEvent({ clock }: Review, { type, onset, duration }: ScoredEvent): string {
  return `${EVENT_NAMES[type]} at ${timeAt(clock, Math.max(0, onset), true)}, ${fixed(duration, 1)} s`;
}

/** Whose opinion an event is. */
export function authorOf({ sources }: Mark): string {
  const names = sources.map((source) => (source === "lab" ? "lab" : "Sleepgate"));
  return names.length > 0 ? names.join(" and ") : "yours";
}

export function modelName({ night }: Review): string {
  const names = { released: "Model", custom: "Custom model", untrained: "Untrained model" };
  return names[night.result.model?.weights ?? "released"];
}

/** Four significant digits at most, with a true minus sign. */
export function formatValue(value: number, unit = ""): string {
  const text = String(Number(value.toPrecision(4))).replace(/^-/, "−");
  return unit ? `${text} ${unit}` : text;
}

export const formatPageLength = (seconds: number): string => (seconds < 60 ? `${seconds} s` : `${seconds / 60} min`);

export function formatBand({ lowHz, highHz }: ViewChannel["band"]): string {
  if (highHz === null) return lowHz === null ? "no filter" : `above ${lowHz} Hz`;
  return `${lowHz ?? "DC"}–${highHz} Hz`;
}
