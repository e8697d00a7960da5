// A log's event may have its measurements in its text: "RESPIRATORY EVENT - DUR: 21.0 SEC. - HYPOPNEA - DESAT 92.0 %".

const NUMBER = String.raw`(\d+(?:[.,]\d+)?)`;
const SECONDS = String.raw`\s*(?:s|secs?|seconds?|sek)\b\.?`;
/** After the word for it, a duration that ends its field needs no unit. */
const WORDED = String.raw`\b(?:dur(?:ation|ee|ée)?|dauer)\b\s*[:=.]?\s*${NUMBER}(?:${SECONDS}|(?=\s*$|\s*[)\];]|\s[-–]\s))`;
const BRACKETED = String.raw`[([]\s*${NUMBER}${SECONDS}\s*[)\]]`;
const LAST = String.raw`(?<=\p{L}[,;:]?\s|\s[-–]\s)${NUMBER}${SECONDS}$`;
const DURATION = new RegExp([WORDED, BRACKETED, LAST].join("|"), "iu");
const BETWEEN_FIELDS = /\s[-–]\s|[;,]\s/;
/** Longer than any such line. */
const MOST_CHARACTERS = 200;

/** The seconds that an event's own text gives it. */
export function durationIn(text: string): number | null {
  const seconds = DURATION.exec(text.slice(0, MOST_CHARACTERS))?.slice(1).find(Boolean);
  return seconds ? Number(seconds.replace(",", ".")) : null;
}

/** What the event is, without its measurements. Null for a text that has none, which may be a remark. */
export function withoutDetails(text: string): string | null {
  const line = text.slice(0, MOST_CHARACTERS);
  if (!DURATION.test(line) && !/\s[-–]\s.*\d\s*%/.test(line)) return null;
  const fields = line.replace(DURATION, " - ").split(BETWEEN_FIELDS);
  return fields.find((field) => /\p{L}/u.test(field) && !/^\s*resp(iratory)?\.?\s*event\s*$/i.test(field)) ?? null;
}
