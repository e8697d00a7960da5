import { parseDate, type WrittenDate } from "./dates.ts";
import { HOUR_SECONDS } from "./day.ts";

/** A time on the clock, perhaps with a date. */
export interface Moment {
  date: WrittenDate | null;
  /** Since midnight. */
  seconds: number;
  /** A spreadsheet's default format drops them. */
  hasSeconds: boolean;
}

const MOST_CHARACTERS = 60;
const CLOCK =
  /(?<hour>\d{1,2})(?<mark>[:.])(?<minute>[0-5]\d)(?:\k<mark>(?<second>[0-5]\d)(?:[.,:](?<fraction>\d+))?)?/;
const HALF_OF_DAY = /(?:\s*(?<half>[ap])\.?\s?m\.?)?/;
/** EDF has local time alone, so a zone is passed over. */
const ZONE = /(?:\s*(?:z|utc|[+-]\d\d:?\d\d))?/;
const MOMENT = new RegExp(`^(?:(?<day>.+?)[\\st]+)??${CLOCK.source}${HALF_OF_DAY.source}${ZONE.source}$`, "i");

/** Reads "23:45:30", "0.14.00", "11:45:30 PM", "11.03.2019 23:45:30,000" and ISO 8601. Null for a plain number. */
export function parseMoment(text: string): Moment | null {
  if (text.length > MOST_CHARACTERS) return null;
  const parts = MOMENT.exec(text)?.groups;
  if (!parts) {
    // Spreadsheets write midnight as the date alone.
    const date = /^(\d{4}-\d\d-\d\d|\d\d?[./-]\d\d?[./-]\d{4})$/.test(text) ? parseDate(text) : null;
    return date && { date, seconds: 0, hasSeconds: false };
  }
  const { day, hour, mark, minute, second, fraction, half } = parts;
  const date = day ? parseDate(day) : null;
  if ((day && !date) || (mark === "." && !second && !half)) return null;
  const hours = half ? (Number(hour) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hour);
  const seconds = hours * HOUR_SECONDS + Number(minute) * 60 + Number(`${second ?? 0}.${fraction ?? 0}`);
  return { date, seconds, hasSeconds: second !== undefined };
}
