import { fixed, formatDuration, timeAt } from "@sleepgate/report";
import { type AdoptableType, EVENT_NAMES, type Mark, type Source, type ViewChannel } from "@sleepgate/review";
import type { ScoredEvent, Span } from "@sleepgate/schemas";
import type { Review } from "./state/review.ts";

/** From here on, a length is given in minutes. */
const LONG_SECONDS = 600;

export function describeSpan({ clock }: Review, { onset, duration }: Span): string {
  const length = duration < LONG_SECONDS ? `${fixed(duration, 1)} s` : formatDuration(duration);
  return `${timeAt(clock, Math.max(0, onset), true)}, ${length}`;
}

export function describeEvent(review: Review, event: ScoredEvent): string {
  return `${EVENT_NAMES[event.type]} at ${describeSpan(review, event)}`;
}

export const ADOPTABLE_NAMES: Record<AdoptableType, string> = { arousal: "arousals", "limb-movement": "leg movements" };

/** Before a noun, as in "the lab’s stages". */
export const WHOSE: Record<Source, string> = { lab: "the lab’s", learned: "the learned", sleepgate: "Sleepgate’s" };

/** Whose opinion an event is. */
export function authorOf({ sources }: Mark): string {
  const names = sources.map((source) => (source === "sleepgate" ? "Sleepgate" : source));
  return names.length > 0 ? names.join(" and ") : "yours";
}

export function modelName({ night }: Review): string {
  const names = { released: "Model", custom: "Custom model", untrained: "Untrained model" };
  return names[night.result.model?.weights ?? "released"];
}

/** Of the stages that `leadingStaging` gives. */
export function stagerName(review: Review): string {
  return review.night.result.learned?.staging ? "Learned" : modelName(review);
}

/** The same within a sentence. */
export const theStager = ({ night }: Review): string =>
  night.result.learned?.staging ? "the learned scorer" : "the model";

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
