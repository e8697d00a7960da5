import { HIDDEN_DATE, type Start } from "@sleepgate/edf-core";

export const HOUR_SECONDS = 3600;
export const DAY_SECONDS = 86_400;

export const toMicroseconds = (seconds: number): number => Math.round(seconds * 1e6) / 1e6;

/** Seconds brought into one day, from 0 up to 24 hours. */
export const withinDay = (seconds: number): number => seconds - DAY_SECONDS * Math.floor(seconds / DAY_SECONDS);

/** Days since 1970, or null for a date that is unknown or hidden. */
export function dayOf({ date }: Start): number | null {
  return date === null || date === HIDDEN_DATE ? null : Date.parse(date) / 1000 / DAY_SECONDS;
}

export const isoDateOf = (day: number): string => new Date(day * DAY_SECONDS * 1000).toISOString().slice(0, 10);

/** Midnight on no date is what writers put when they do not know the time. */
export const isKnownStart = (start: Start): boolean =>
  start.seconds !== null && (start.seconds > 0 || dayOf(start) !== null);
