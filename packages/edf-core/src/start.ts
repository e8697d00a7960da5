import type { Warning } from "./errors.ts";
import type { RawHeader } from "./fields.ts";
import { fieldText } from "./text.ts";

/** When the first sample was taken, on the recorder's own clock. */
export interface Start {
  /** YYYY-MM-DD */
  date: string | null;
  /** Since midnight, with any fraction. */
  seconds: number | null;
}

export const DAY_SECONDS = 86_400;
/** What EDF+ writes in place of a date that is unknown or withheld. */
export const HIDDEN_DATE = "1985-01-01";
const MONTHS = ["JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC"];

const pad = (value: number, width = 2): string => String(value).padStart(width, "0");

function isoDate(year: number, month: number, day: number): string | null {
  const text = `${pad(year, 4)}-${pad(month)}-${pad(day)}`;
  const date = new Date(`${text}T00:00:00Z`);
  return date.getUTCDate() === day ? text : null;
}

/** Reads EDF+'s dd-MMM-yyyy, in any letter case. */
export function parseLongDate(text: string | undefined): string | null {
  const [, day, month, year] = /^(\d{1,2})-([a-z]{3})-(\d{4})$/i.exec(text ?? "") ?? [];
  return day ? isoDate(Number(year), MONTHS.indexOf(month.toUpperCase()) + 1, Number(day)) : null;
}

export function formatLongDate(date: string): string {
  const [year, month, day] = date.split("-");
  return `${day}-${MONTHS[Number(month) - 1]}-${year}`;
}

function threeNumbers(raw: string): number[] | null {
  const groups = fieldText(raw).match(/\d+/g);
  return groups?.length === 3 ? groups.map(Number) : null;
}

function parseShortDate(raw: string): string | null {
  const [day, month, year] = threeNumbers(raw) ?? [];
  if (year === undefined) return null;
  return isoDate(year > 99 ? year : year + (year >= 85 ? 1900 : 2000), month, day);
}

function parseTime(raw: string): number | null {
  const [hour, minute, second] = threeNumbers(raw) ?? [];
  return hour < 24 && minute < 60 && second < 60 ? hour * 3600 + minute * 60 + second : null;
}

/** The messages never quote a date, since it could identify the patient. */
export function parseStart(raw: RawHeader, longDate: string | null, warnings: Warning[]): Start {
  const shortDate = parseShortDate(raw.date.text);
  const start = { date: longDate ?? shortDate, seconds: parseTime(raw.time.text) };
  if (!start.date) {
    warnings.push({ code: "bad-start-date", message: `The start date (byte ${raw.date.offset}) is not a date.` });
  } else if (longDate && shortDate && longDate.slice(2) !== shortDate.slice(2)) {
    warnings.push({
      code: "start-dates-differ",
      message: "The header's two start dates differ. The EDF+ one is used.",
    });
  }
  if (start.seconds === null) {
    warnings.push({
      code: "bad-start-time",
      message: `The start time (byte ${raw.time.offset}) is not a time of day.`,
    });
  }
  const isRespelled = (text: string, value: unknown): boolean => value !== null && !/^\d\d\.\d\d\.\d\d$/.test(text);
  if (isRespelled(raw.date.text, shortDate) || isRespelled(raw.time.text, start.seconds)) {
    warnings.push({ code: "start-spelling", message: "The start date or time is not written as nn.nn.nn." });
  }
  return start;
}

/** The time from one start to another. Where either date is unknown or hidden, it is less than a day, and never back. */
export function secondsBetween(from: Start, to: Start): number {
  const byClock = (to.seconds ?? 0) - (from.seconds ?? 0);
  if (!hasDate(from) || !hasDate(to)) return (byClock + DAY_SECONDS) % DAY_SECONDS;
  return (Date.parse(to.date) - Date.parse(from.date)) / 1000 + byClock;
}

export const hasDate = (start: Start): start is Start & { date: string } =>
  start.date !== null && start.date !== HIDDEN_DATE;

/** Without its date, if that is outside the years that a header can hold. */
export const writableStart = (start: Start): Start =>
  hasDate(start) && start.date >= "1985" && start.date < "2085" ? start : { ...start, date: null };

/** The start that lies so many seconds later, on another day if need be. */
export function shiftStart({ date, seconds }: Start, bySeconds: number): Start {
  if (seconds === null) return { date, seconds };
  const total = Number((seconds + bySeconds).toFixed(7));
  const days = Math.floor(total / DAY_SECONDS);
  const moved = date && new Date(Date.parse(date) + days * DAY_SECONDS * 1000);
  // A withheld date stays withheld, and one pushed off the calendar is unknown.
  const isKept = date === HIDDEN_DATE || !moved;
  return { date: isKept ? date : (moved.toJSON()?.slice(0, 10) ?? null), seconds: total - days * DAY_SECONDS };
}

/** HH:MM:SS, wrapping at midnight. */
export function formatClock(seconds: number): string {
  const whole = ((Math.floor(seconds) % DAY_SECONDS) + DAY_SECONDS) % DAY_SECONDS;
  return [Math.floor(whole / 3600), Math.floor(whole / 60) % 60, whole % 60].map((part) => pad(part)).join(":");
}

/** Reads HH:MM or HH:MM:SS as seconds since midnight. */
export function parseClock(text: string): number | null {
  const [, hour, minute, second = "0"] = /^([01]?\d|2[0-3]):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?$/.exec(text) ?? [];
  return hour ? Number(hour) * 3600 + Number(minute) * 60 + Number(second) : null;
}

/** Local ISO time, with microseconds when there are any. */
export function formatStart({ date, seconds }: Start): string | null {
  if (date === null || seconds === null) return null;
  const microseconds = Math.round(seconds * 1e6);
  const fraction = microseconds % 1e6;
  return `${date}T${formatClock(microseconds / 1e6)}${fraction ? `.${pad(fraction, 6)}` : ""}`;
}

/** Reads what `formatStart` writes. */
export function parseIsoStart(text: string): Start | null {
  const [, year, month, day, clock] = /^(\d{4})-(\d\d)-(\d\d)[T ](.+)$/.exec(text) ?? [];
  const start = { date: isoDate(Number(year), Number(month), Number(day)), seconds: parseClock(clock ?? "") };
  return start.date && start.seconds !== null ? start : null;
}
