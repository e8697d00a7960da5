/** No label is longer. What follows is a remark. */
const MOST_CHARACTERS = 100;

/**
 * A label in lower case, without accents, spaces or punctuation, so that "Apnée centrale" and "APNEE_CENTRALE" meet.
 * EDF+'s "@@channel", NSRR's "|code" and an ontology's "SRO:" are dropped.
 */
export function spellingOf(text: string): string {
  // Every cell at the top of a table is tried as a heading, and most are spelt so already.
  if (/^(?!sro)[a-z\d]*$/.test(text)) return text.slice(0, MOST_CHARACTERS);
  return (
    text
      .slice(0, MOST_CHARACTERS)
      .split(/@@|\|/)[0]
      .replace(/^\s*(sdo:(.*?)(finding|duringsleep)?$|sro[:_]?)/i, "$2")
      // Noxturnal's plain export writes "?" for "é".
      .replace(/[?\uFFFD](?=\p{L})/gu, "e")
      .normalize("NFKD")
      .toLowerCase()
      .replaceAll("ß", "ss")
      .replace(/[^\p{L}\p{N}?]+/gu, "")
  );
}

/** One of several patterns, as a part of a longer one. */
export const anyOf = (...patterns: string[]): string => `(?:${patterns.join("|")})`;

/** Matches a spelling that is one of the patterns from end to end. */
export const whole = (...patterns: string[]): RegExp => new RegExp(`^${anyOf(...patterns)}$`);

/** The first meaning whose pattern matches. */
export function lookUp<Meaning>(words: [Meaning, RegExp][], spelling: string): Meaning | null {
  return words.find(([, pattern]) => pattern.test(spelling))?.[0] ?? null;
}
