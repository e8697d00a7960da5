import { TIME_UNITS, type TimeUnit } from "../options.ts";

/** "m" is not among them, since it may be minutes. */
const SPELLINGS: Record<TimeUnit, RegExp> = {
  years: /^(y|yrs?|years?|jahren?|ans|années|años|anni)$/,
  months: /^(mos?|mons?|mths?|mnths?|months?|monaten?|mois|meses|mesi)$/,
  weeks: /^(w|wks?|weeks?|wochen|semaines|semanas)$/,
  days: /^(d|dys?|days?|tagen?|jours|días|giorni)$/,
};

/** A heading's words in lower case: "deathTime (mo)" has death, time and mo. */
export function wordsOf(heading: string): string[] {
  const spaced = heading.replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2").toLowerCase();
  return spaced.match(/\p{L}+|\p{N}+/gu) ?? [];
}

export function unitOfWord(word: string): TimeUnit | undefined {
  return TIME_UNITS.find((unit) => SPELLINGS[unit].test(word));
}

/**
 * The unit that a time's heading states. Undefined if it states none, and null if it says something that is not
 * understood: anything else in brackets or after "time", two units, or a multiple such as "100 days".
 */
export function unitInHeading(heading: string): TimeUnit | null | undefined {
  // In "30_day_death_time", the unit belongs to the outcome's name.
  if (/time$/i.test(heading)) return undefined;
  const remark = /[([](.*)[)\]]/.exec(heading)?.[1] ?? /time[-_. ,]+(?!to[-_. ])(.+)/i.exec(heading)?.[1];
  const unitsIn = (words: string[]): TimeUnit[] => [...new Set(words.flatMap((word) => unitOfWord(word) ?? []))];
  const remarkWords = wordsOf(remark ?? "");
  if (remarkWords.some((word, at) => unitOfWord(word) && Number(remarkWords[at - 1]) > 1)) return null;
  const remarked = unitsIn(remarkWords);
  // Elsewhere in a heading, a single letter is more often part of a name, as in "vitamin_d_fu".
  const units = remarked.length > 0 ? remarked : unitsIn(wordsOf(heading).filter((word) => word.length > 1));
  if (units.length === 1) return units[0];
  return units.length === 0 && remark === undefined ? undefined : null;
}
