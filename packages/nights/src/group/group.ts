import type { Start } from "@sleepgate/edf-core";
import type { RecordingFacts } from "../identify.ts";
import { bareNameOf } from "../names.ts";

/** Recordings that are one night, in order of time. */
export interface Group {
  /** What they have in common, for the night's id. */
  name: string;
  recordings: RecordingFacts[];
  joinedBecause?: string;
}

export const groupOfOne = (facts: RecordingFacts): Group => ({ name: bareNameOf(facts.path), recordings: [facts] });

const DAY_MILLISECONDS = 86_400_000;
const NOON_SECONDS = 43_200;

/** The evening that a moment belongs to, as YYYYMMDD. A night runs from noon to noon. */
export function eveningOf({ date, seconds }: Start): string {
  if (date === null) return "";
  const isMorning = (seconds ?? 0) < NOON_SECONDS;
  return new Date(Date.parse(date) - Number(isMorning) * DAY_MILLISECONDS)
    .toISOString()
    .slice(0, 10)
    .replaceAll("-", "");
}
