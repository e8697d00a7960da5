import { DAY_SECONDS } from "./day.ts";

/** A date as days since 1970 under each order of its parts: day first, month first, year first. NaN is no date. */
export type WrittenDate = [dayFirst: number, monthFirst: number, yearFirst: number];

/** How the months' names begin in the five languages. */
const MONTHS = [
  /^(jan|ene|gen)/,
  /^f[eé][bv]/,
  /^m[aä]?r/,
  /^a[pvb]r/,
  /^ma[yig]/,
  /^(jun|juin|giu)/,
  /^(jul|juil|lug)/,
  /^(aug|ao[uû]|ago)/,
  /^se[pt]/,
  /^o[ckt]t/,
  /^nov/,
  /^d[eéi][cz]/,
];
/** As in EDF, a year of two digits lies from 1985 to 2084. */
const FIRST_SHORT_YEAR = 85;

function daysOf(yearText: string, month: number, dayText: string): number {
  const written = Number(yearText);
  const year = yearText.length === 4 ? written : written + (written < FIRST_SHORT_YEAR ? 2000 : 1900);
  const date = new Date(Date.UTC(year, month - 1, Number(dayText)));
  const isReal = yearText.length % 2 === 0 && date.getUTCMonth() === month - 1 && dayText.length <= 2;
  return isReal ? date.getTime() / 1000 / DAY_SECONDS : Number.NaN;
}

function readingsOf(text: string): WrittenDate | null {
  const parts = text.toLowerCase().match(/\d+|\p{L}+/gu) ?? [];
  const numbers = parts.filter((part) => /\d/.test(part));
  // A weekday may come before the month's name.
  const name = parts.findLast((part) => MONTHS.some((month) => month.test(part))) ?? "";
  const month = MONTHS.findIndex((pattern) => pattern.test(name)) + 1;
  const [first, second, third] = numbers;
  if (numbers.length === 2 && month > 0) {
    const days = first.length === 4 ? daysOf(first, month, second) : daysOf(second, month, first);
    return [days, days, days];
  }
  if (numbers.length !== 3) return null;
  const yearFirst = daysOf(first, Number(second), third);
  // A spreadsheet that opened the file in another locale has swapped the day and the month.
  if (first.length === 4) return [yearFirst, daysOf(first, Number(third), second), yearFirst];
  return [daysOf(third, Number(second), first), daysOf(third, Number(first), second), yearFirst];
}

export function parseDate(text: string): WrittenDate | null {
  const readings = readingsOf(text);
  return readings?.some(Number.isFinite) ? readings : null;
}

/**
 * Which reading of a file's dates is meant: the one that keeps them closest together, and then the one nearest to the
 * recording. `isSure` is false when neither settles it, and then only the times of day are to be trusted.
 */
export function settleOrder(dates: WrittenDate[], recordingDay: number | null): { order: number; isSure: boolean } {
  const readings = [0, 1, 2].map((order) => {
    const days = [...new Set(dates.map((date) => date[order]))].sort((a, b) => a - b);
    const spread = days.every(Number.isFinite) ? days[days.length - 1] - days[0] : Number.POSITIVE_INFINITY;
    return { order, first: days[0], spread, distance: Math.abs(days[0] - (recordingDay ?? days[0])) };
  });
  const [best, ...others] = readings.sort((a, b) => a.spread - b.spread || a.distance - b.distance);
  const rivals = others.filter(({ spread, distance }) => spread === best.spread && distance === best.distance);
  return { order: best.order, isSure: rivals.every(({ first }) => first === best.first) };
}
