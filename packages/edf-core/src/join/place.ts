// Where each of a night's files lies in time, and whether they can be one recording at all.
import { InputError } from "../errors.ts";
import type { Header } from "../header.ts";
import type { Patient } from "../identity.ts";
import { hasDate, secondsBetween } from "../start.ts";
import type { Span } from "../timeline.ts";
import type { Draft } from "../write/draft.ts";

/** One of the files to join. */
export interface Part {
  /** What messages call it: its place among the files, since a name could be a patient's. */
  name: string;
  header: Header;
  draft: Draft;
  durationSeconds: number;
}

export interface PlacedPart extends Part {
  /** On the joined recording's clock. */
  onsetSeconds: number;
}

/** A header gives its start to the second, so two that meet may seem this far apart. */
const ROUNDING_SECONDS = 1;

const montageOf = ({ draft }: Part): string =>
  JSON.stringify(draft.signals.map(({ label, rateHz }) => [label, rateHz]));
const samplesPerSecondOf = ({ draft }: Part): number => draft.signals.reduce((sum, { rateHz }) => sum + rateHz, 0);
export const endOf = ({ onsetSeconds, durationSeconds }: PlacedPart): number => onsetSeconds + durationSeconds;

/** The stretches of the joined recording that a part has samples for. */
export function spansOf({ draft, onsetSeconds }: PlacedPart): Span[] {
  return (draft.segments ?? []).map(({ onset, duration }) => ({ onset: onsetSeconds + onset, duration }));
}

/** Plain EDF has free text in place of subfields. Behind subfields, ResMed keeps a checksum that differs in each file. */
function freeTextOf({ header }: Part): string | null {
  return /^\S+ [FMX] (X|\d\S+) /i.test(header.raw.patient.text) ? null : header.patient.additional.join(" ") || null;
}

function areOtherPeople(first: Part, second: Part): boolean {
  const differ = (a: string | null, b: string | null): boolean => !!a && !!b && a.toLowerCase() !== b.toLowerCase();
  const differIn = (field: Exclude<keyof Patient, "additional">): boolean =>
    differ(first.header.patient[field], second.header.patient[field]);
  if (differIn("name") || differIn("birthdate") || differIn("sex")) return true;
  // Two devices may each have a code of their own for one patient.
  return montageOf(first) === montageOf(second) && (differIn("code") || differ(freeTextOf(first), freeTextOf(second)));
}

function checkJoinable(parts: Part[]): void {
  for (const [index, part] of parts.entries()) {
    if (part.draft.start.seconds === null) {
      const remedy = "Give it one with: sleepgate edf set --start";
      throw new InputError("cannot-join", `The header of ${part.name} has no start time to place it by. ${remedy}`);
    }
    const other = parts.slice(0, index).find((earlier) => areOtherPeople(earlier, part));
    if (!other) continue;
    const remedy = "If they are one person's, make them agree with: sleepgate edf set --patient";
    throw new InputError(
      "cannot-join",
      `The headers of ${other.name} and ${part.name} name different patients. ${remedy}`,
    );
  }
}

/** Without dates, the night begins with the file from which the others are the soonest over. */
function earliestOf(parts: Part[]): Part {
  const isDated = parts.every(({ draft }) => hasDate(draft.start));
  const lateness = (first: Part): number =>
    Math.max(...parts.map((part) => Math.abs(secondsAfter(first, part, isDated))));
  const canBeFirst = (first: Part): boolean => parts.every((part) => secondsAfter(first, part, isDated) >= 0);
  return parts.filter(canBeFirst).reduce((best, part) => (lateness(part) < lateness(best) ? part : best));
}

function secondsAfter(first: Part, part: Part, isDated: boolean): number {
  return secondsBetween(isDated ? first.draft.start : { ...first.draft.start, date: null }, part.draft.start);
}

/** A file that goes on from another with the same signals begins where that ends, if rounding is all that parts them. */
function followOn(part: PlacedPart, previous: PlacedPart): PlacedPart {
  const gapSeconds = part.onsetSeconds - endOf(previous);
  const isToTheSecond = Number.isInteger(part.draft.start.seconds);
  if (isToTheSecond && gapSeconds >= -ROUNDING_SECONDS && gapSeconds < ROUNDING_SECONDS) {
    return { ...part, onsetSeconds: endOf(previous) };
  }
  // A recorder that is stopped fills up its last record, and may be started again before that would have ended.
  const isInLastRecord = -gapSeconds < Math.max(previous.header.recordDuration, ROUNDING_SECONDS);
  if (isInLastRecord && part.onsetSeconds > previous.onsetSeconds) return part;
  throw new InputError(
    "cannot-join",
    `The same signals are in ${previous.name} and ${part.name}, which overlap by ${Math.round(-gapSeconds)} s, so they are not parts of one recording. If a start is wrong, correct it with: sleepgate edf set --start`,
  );
}

/** The parts in order of time, which is the same in whatever order they are given. */
export function placeParts(parts: Part[]): PlacedPart[] {
  checkJoinable(parts);
  const isDated = parts.every(({ draft }) => hasDate(draft.start));
  const first = earliestOf(parts);
  const byHeader = parts
    .map((part) => ({ ...part, onsetSeconds: secondsAfter(first, part, isDated) }))
    .sort(
      (a, b) =>
        a.onsetSeconds - b.onsetSeconds ||
        samplesPerSecondOf(b) - samplesPerSecondOf(a) ||
        (montageOf(a) < montageOf(b) ? -1 : 1),
    );
  const latestByMontage = new Map<string, PlacedPart>();
  return byHeader.map((part) => {
    const previous = latestByMontage.get(montageOf(part));
    const placed = previous ? followOn(part, previous) : part;
    latestByMontage.set(montageOf(part), placed);
    return placed;
  });
}
