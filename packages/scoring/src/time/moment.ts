import { parseDate, type WrittenDate } from "./dates.ts";
import { DAY_SECONDS, HOUR_SECONDS } from "./day.ts";

/** A time on the clock, perhaps with a date. */
export interface Moment {
  date: WrittenDate | null;
  /** Since midnight. */
  seconds: number;
  /** A spreadsheet's default format drops them. */
  hasSeconds: boolean;
  /** How far its clock is ahead of UTC, where it says so. */
  offsetSeconds?: number;
}

const MOST_CHARACTERS = 60;
const CLOCK =
  /(?<hour>\d{1,2})(?<mark>[:.])(?<minute>[0-5]\d)(?:\k<mark>(?<second>[0-5]\d)(?:[.,:](?<fraction>\d+))?)?/;
const HALF_OF_DAY = /(?:\s*(?<half>[ap])\.?\s?m\.?)?/;
const ZONE = /(?:\s*(?<zone>z|utc|gmt|(?:utc|gmt)?(?<sign>[+-])(?<zoneHour>\d\d):?(?<zoneMinute>\d\d)?))?/;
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
  // With no date, "02:00:00-02:30" is more likely a range than an offset.
  return {
    date,
    seconds,
    hasSeconds: second !== undefined,
    ...(date && parts.zone && { offsetSeconds: offsetOf(parts) }),
  };
}

function offsetOf({ sign, zoneHour = "0", zoneMinute = "0" }: Record<string, string | undefined>): number {
  return (sign === "-" ? -1 : 1) * (Number(zoneHour) * HOUR_SECONDS + Number(zoneMinute) * 60);
}

/**
 * The moments as the clock of the earliest would have shown them, had it never been changed. That is how a recording
 * keeps time: EDF has its start on the local clock, and counts on from there.
 */
export function onFirstClock(moments: Moment[]): Moment[] {
  const instantOf = ({ date, seconds, offsetSeconds = 0 }: Moment): number =>
    (date?.[0] || 0) * DAY_SECONDS + seconds - offsetSeconds;
  const zoned = moments.filter(({ offsetSeconds }) => offsetSeconds !== undefined);
  if (zoned.length === 0) return moments;
  const { offsetSeconds: firstOffset = 0 } = zoned.reduce((a, b) => (instantOf(b) < instantOf(a) ? b : a));
  return moments.map((moment) => ({
    ...moment,
    seconds: moment.seconds + firstOffset - (moment.offsetSeconds ?? firstOffset),
  }));
}
