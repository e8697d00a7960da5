import { InputError, type Start } from "@sleepgate/edf-core";
import { type DecimalMark, decimalMarkOf, isBlank, parseNumber } from "@sleepgate/tables";
import { found } from "../errors.ts";
import type { Mark, PlacedMark, Time } from "../marks.ts";
import { durationIn } from "../wording/index.ts";
import { countFromStart } from "./clock.ts";
import { HOUR_SECONDS, toMicroseconds } from "./day.ts";
import { stepBetween } from "./midnight.ts";
import { type Moment, onFirstClock, parseMoment } from "./moment.ts";

const UNIT = /\s*(ms|s|secs?|min|h)$/i;
const UNIT_SECONDS: Record<string, number> = { ms: 0.001, min: 60, h: HOUR_SECONDS };

export interface Placed {
  rows: PlacedMark[];
  start: Start | null;
  hasClockTimes: boolean;
  hasUtcOffsets?: boolean;
}

const momentIn = (time: Time | undefined): Moment | null => (typeof time === "string" ? parseMoment(time) : null);
const isGiven = (time: Time | null | undefined): time is Time => !isBlank(`${time ?? ""}`);

function secondsIn(time: Time, decimal: DecimalMark): number {
  if (typeof time === "number") return time;
  const unit = UNIT.exec(time)?.[1].toLowerCase() ?? "s";
  return parseNumber(time.replace(UNIT, ""), decimal) * (UNIT_SECONDS[unit] ?? 1);
}

/** Whether a cell holds seconds or a time on the clock. */
export function isTime(time: Time): boolean {
  return momentIn(time) !== null || Number.isFinite(secondsIn(time, ".")) || Number.isFinite(secondsIn(time, ","));
}

function checked(seconds: number, { line }: Mark, time: Time, role: string): number {
  if (Number.isFinite(seconds)) return toMicroseconds(seconds);
  const remedy = "Write seconds from the start, or HH:MM:SS.";
  throw new InputError("bad-scoring", `${found(line, time)} as its ${role}, which is not a time. ${remedy}`);
}

function secondsFrom(begun: Moment, ended: Moment): number {
  const [first, last] = onFirstClock([begun, ended]);
  return stepBetween(first.seconds, last.seconds);
}

function durationOf(mark: Mark, onset: number, decimal: DecimalMark): number | null {
  const isEnd = !isGiven(mark.duration);
  const time = isEnd ? mark.end : mark.duration;
  if (!isGiven(time)) return durationIn(mark.label);
  const moment = momentIn(time);
  const begun = momentIn(mark.onset);
  let seconds = moment?.seconds ?? secondsIn(time, decimal);
  if (isEnd) seconds = moment && begun ? secondsFrom(begun, moment) : seconds - onset;
  const role = isEnd ? "end" : "duration";
  const duration = checked(seconds, mark, time, role);
  if (duration >= 0) return duration;
  const fault = "so it ends before it starts. Correct that line.";
  throw new InputError("bad-scoring", `${found(mark.line, time)} as its ${role}, ${fault}`);
}

function checkSecondsKept(moments: Moment[]): void {
  const isRepeated = moments.some(({ seconds }, i) => seconds === moments[i - 1]?.seconds);
  if (!isRepeated || moments.some(({ hasSeconds }) => hasSeconds)) return;
  const remedy = "Export it again, or give the times a format with seconds before saving.";
  throw new InputError("bad-scoring", `The scoring's times have lost their seconds, as in a spreadsheet. ${remedy}`);
}

/** Gives each mark its onset and duration in seconds from the file's start, however they were written. */
export function placeMarks(marks: Mark[], declared: Start | string | undefined, recording?: Start): Placed {
  const moments = marks.map(({ onset }) => momentIn(onset));
  const onClock = moments.filter((moment) => moment !== null);
  checkSecondsKept(onClock);
  // Seconds among clock times count from the recording's start.
  const isMixed = onClock.length > 0 && onClock.length < marks.length;
  const { start, onsets } = countFromStart(
    onFirstClock(onClock),
    declared ?? (isMixed ? recording : undefined),
    recording,
  );

  const written = (times: (Time | null | undefined)[]): string[] =>
    times.flatMap((time) => (typeof time === "string" && !momentIn(time) ? [time.replace(UNIT, "")] : []));
  const decimal = decimalMarkOf(
    written(marks.flatMap(({ onset, duration, end }) => [onset, duration, end])),
    written(marks.map(({ onset }) => onset)),
  );
  const clockOnsets = onsets.values();
  const rows = marks.map((mark, i) => {
    const seconds = moments[i] ? clockOnsets.next().value : secondsIn(mark.onset, decimal);
    const onset = checked(seconds ?? Number.NaN, mark, mark.onset, "onset");
    return { ...mark, onset, duration: durationOf(mark, onset, decimal) };
  });
  const hasUtcOffsets = onClock.some(({ offsetSeconds }) => offsetSeconds !== undefined);
  return { rows, start, hasClockTimes: onClock.length > 0, hasUtcOffsets };
}
