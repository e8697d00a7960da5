import { formatClock, type Header, InputError, parseClock, type Start } from "@sleepgate/edf-core";
import { LIMITS, type Span, type Time } from "@sleepgate/schemas";

const HOUR = 3600;
const DAY = 24 * HOUR;
const GIB = 2 ** 30;

/** Refuses what is past a limit. The bytes that are there count, and not the records that the header claims. */
export function checkStudyLimits(header: Header): void {
  const { headerBytes, recordBytes, recordCount, recordDuration, leftoverBytes, raw } = header;
  const bytes = headerBytes + recordCount * recordBytes + leftoverBytes;
  if (raw.signals.length > LIMITS.signals) {
    throw new InputError(
      "too-many-signals",
      `The file has ${raw.signals.length} signals, and the limit is ${LIMITS.signals}. Drop some.`,
    );
  }
  checkDuration(recordCount * recordDuration);
  if (bytes > LIMITS.bytes) {
    const sizeGiB = Math.ceil((10 * bytes) / GIB) / 10;
    throw new InputError(
      "too-large",
      `The recording takes ${sizeGiB} GiB, and the limit is ${LIMITS.bytes / GIB} GiB. Slice it, or drop signals.`,
    );
  }
}

/** Refuses also what holds nothing to analyse. */
export function checkStudy(header: Header): void {
  checkStudyLimits(header);
  if (!header.signals.some(({ rateHz }) => rateHz > 0)) {
    throw new InputError(
      "no-signals",
      "This file holds annotations but no signals. Give it as the scoring of its recording.",
    );
  }
  if (header.recordCount === 0) {
    throw new InputError("no-records", "The file has a header but not one whole record. Copy or export it again.");
  }
}

/** Refuses a recording that lasts too long, gaps included. */
export function checkDuration(seconds: number): void {
  if (seconds <= LIMITS.hours * HOUR) return;
  const hours = Math.ceil((10 * seconds) / HOUR) / 10;
  throw new InputError(
    "too-long",
    `The recording lasts ${hours} hours, and the limit is ${LIMITS.hours} hours. Slice it.`,
  );
}

/** The part to analyse. A clock time is its first occurrence, and `to` comes after `from`. */
export function chooseSpan({ from = 0, to }: { from?: Time; to?: Time }, start: Start, durationSeconds: number): Span {
  function secondsAt(time: Time): number {
    if (typeof time === "number") return time;
    const clock = parseClock(time);
    if (clock === null) throw new InputError("bad-range", `"${time}" is not a time. Give seconds, or HH:MM.`);
    if (start.seconds === null) {
      throw new InputError(
        "bad-range",
        `The header has no start time, so ${time} cannot be found. Give seconds instead.`,
      );
    }
    const ahead = (clock - start.seconds + DAY) % DAY;
    // On a night that began at 22:10, 22:00 is just before it, not the next day.
    return DAY - ahead < ahead - durationSeconds ? 0 : ahead;
  }
  const onset = secondsAt(from);
  let end = to === undefined ? durationSeconds : secondsAt(to);
  if (typeof to === "string" && durationSeconds > DAY) while (end <= onset) end += DAY;
  end = Math.min(end, durationSeconds);
  if (onset < end) return { onset, duration: end - onset };

  const began = start.seconds === null ? "" : ` from ${formatClock(start.seconds)}`;
  throw new InputError(
    "bad-range",
    `Nothing lies between ${from} and ${to ?? "the end"}: the recording runs for ${durationSeconds} s${began}. Choose other times.`,
  );
}
