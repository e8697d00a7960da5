// Going places. Each action says in the status line where it went, or why it did not.
import { parseClock } from "@sleepgate/edf-core";
import {
  type Direction,
  disagreeingEpochs,
  type EventFilter,
  epochSpan,
  eventStops,
  isLandmarkKind,
  LANDMARK_NAMES,
  type LandmarkKind,
  leadingStaging,
  neighbourOf,
  stageOfEpoch,
  UNCERTAIN_BELOW,
  uncertainEpochs,
} from "@sleepgate/review";
import type { Review } from "../state/review.ts";
import { authorOf, describeEvent, describeSpan, theStager } from "../wording.ts";

const DAY_SECONDS = 86_400;

const sideOf = (direction: Direction): string => (direction === 1 ? "after" : "before");

/** To the next of whatever kind is chosen under Events. */
export function goToEvent(review: Review, direction: Direction): void {
  const filter = review.eventFilter.value;
  if (isLandmarkKind(filter)) void goToLandmark(review, direction, filter);
  else goToMark(review, direction, filter);
}

async function goToLandmark(review: Review, direction: Direction, kind: LandmarkKind): Promise<void> {
  const { cursor, landmarks, status } = review;
  const name = LANDMARK_NAMES[kind];
  status.value = `Looking for ${name.toLowerCase()}s…`;
  const stops = await landmarks.find(kind).catch(() => null);
  if (!stops) {
    status.value = "The recording can no longer be read.";
    return;
  }
  const visited = stops.find((span) => span === landmarks.current.value && isOnPage(review, span.onset));
  const from = visited?.onset ?? epochSpan(cursor.grid, cursor.epoch.value).onset;
  const stop =
    direction === 1
      ? stops.find((span) => span !== visited && span.onset >= from)
      : stops.findLast(({ onset }) => onset < from);
  if (!stop) {
    status.value = `There is no ${name.toLowerCase()} ${sideOf(direction)} this point.`;
    return;
  }
  cursor.goToSpan(stop);
  landmarks.current.value = stop;
  status.value = `${name} ${stops.indexOf(stop) + 1} of ${stops.length}: ${describeSpan(review, stop)}.`;
}

function isOnPage({ cursor }: Review, seconds: number): boolean {
  const { onset, duration } = cursor.view.value;
  return seconds >= onset && seconds < onset + duration;
}

function goToMark(review: Review, direction: Direction, filter: EventFilter): void {
  const { cursor, marks, status } = review;
  const stops = eventStops(marks.value, filter);
  // An event that began before the recording belongs to its first epoch.
  const epochOnset = cursor.epoch.value === 0 ? -Infinity : epochSpan(cursor.grid, cursor.epoch.value).onset;
  const mark = neighbourOf(stops, cursor.event.value ?? epochOnset, direction);
  if (!mark) {
    status.value = `There is no ${filter === "disputed" ? "disputed " : ""}event ${sideOf(direction)} this point.`;
    return;
  }
  cursor.goToEvent(mark.event);
  const place = `${filter === "disputed" ? "Disputed event" : "Event"} ${stops.indexOf(mark) + 1} of ${stops.length}`;
  status.value = `${place}: ${describeEvent(review, mark.event)} (${authorOf(mark)}).`;
}

/** Returns the epoch that it went to. */
function goToOneOf({ cursor }: Review, epochs: number[], direction: Direction): number | undefined {
  const current = cursor.epoch.value;
  const epoch = direction === 1 ? epochs.find((at) => at > current) : epochs.findLast((at) => at < current);
  if (epoch !== undefined) cursor.goToEpoch(epoch);
  return epoch;
}

/** In stages where both the lab and the model have them, and else in breathing events. */
export function goToDisagreement(review: Review, direction: Direction): void {
  const { night, cursor, corrections, status } = review;
  const { breathing } = night.result;
  const staging = leadingStaging(night.result);
  const { lab } = corrections.sources;
  if (staging && lab.stages.length > 0) {
    const epochs = disagreeingEpochs(staging, lab.stages, cursor.grid);
    const epoch = goToOneOf(review, epochs, direction);
    status.value =
      epoch === undefined
        ? `The lab and ${theStager(review)} disagree on no epoch ${sideOf(direction)} this one.`
        : `Disagreement ${epochs.indexOf(epoch) + 1} of ${epochs.length}: the lab staged epoch ${epoch + 1} as ${stageOfEpoch(lab.stages, cursor.grid, epoch)}, and ${theStager(review)} as ${staging.stages[epoch]}.`;
  } else if (breathing && lab.events.length > 0) goToMark(review, direction, "disputed");
  else status.value = "There is nothing to compare: that needs stages or events from both the lab and Sleepgate.";
}

export function goToUncertain(review: Review, direction: Direction): void {
  const { night, status } = review;
  const staging = leadingStaging(night.result);
  if (!staging) {
    status.value = "No model staged this night, so no epoch has probabilities.";
    return;
  }
  const epochs = uncertainEpochs(staging);
  const epoch = goToOneOf(review, epochs, direction);
  status.value =
    epoch === undefined
      ? `No epoch ${sideOf(direction)} this one is uncertain.`
      : `Uncertain epoch ${epochs.indexOf(epoch) + 1} of ${epochs.length}: in epoch ${epoch + 1} no stage reaches ${100 * UNCERTAIN_BELOW}%.`;
}

/** An epoch's number or a clock time. False if it is neither, or lies outside the recording. */
export function goToTyped({ cursor, clock, night, status }: Review, text: string): boolean {
  const timeOfDay = parseClock(text.trim());
  const epoch = /^\s*\d+\s*$/.test(text) ? Number(text) - 1 : -1;
  const seconds = timeOfDay === null ? Infinity : (timeOfDay - clock.startSeconds + DAY_SECONDS) % DAY_SECONDS;
  if (epoch >= 0 && epoch < cursor.grid.count) cursor.goToEpoch(epoch);
  else if (seconds < night.result.recording.durationSeconds) cursor.goTo(seconds);
  else {
    status.value = `Give an epoch from 1 to ${cursor.grid.count}, or a time within the recording, such as 02:15.`;
    return false;
  }
  status.value = `Epoch ${cursor.epoch.value + 1}.`;
  return true;
}
