// A log's event may have its measurements in its text: "RESPIRATORY EVENT - DUR: 21.0 SEC. - HYPOPNEA - DESAT 92.0 %".

const SECONDS = String.raw`(\d+(?:[.,]\d+)?)\s*(?:s|secs?|seconds?|sek)\b\.?`;
const DURATION = new RegExp(
  String.raw`\b(?:dur(?:ation|ee|ée)?|dauer)\b\s*[:=.]?\s*${SECONDS}|[([]\s*${SECONDS}\s*[)\]]`,
  "i",
);
const BETWEEN_FIELDS = /\s[-–]\s|[;,]\s/;
/** Longer than any such line. */
const MOST_CHARACTERS = 200;

/** The seconds that an event's own text gives it. */
export function durationIn(text: string): number | null {
  const [, worded, bracketed] = DURATION.exec(text.slice(0, MOST_CHARACTERS)) ?? [];
  const seconds = worded ?? bracketed;
  return seconds ? Number(seconds.replace(",", ".")) : null;
}

/** What the event is, without its measurements. Null for a text that has none, which may be a remark. */
export function withoutDetails(text: string): string | null {
  const line = text.slice(0, MOST_CHARACTERS);
  if (!DURATION.test(line) && !/\s[-–]\s.*\d\s*%/.test(line)) return null;
  const fields = line.replace(DURATION, " - ").split(BETWEEN_FIELDS);
  return fields.find((field) => /\p{L}/u.test(field) && !/^\s*resp(iratory)?\.?\s*event\s*$/i.test(field)) ?? null;
}
