import { type TimeUnit, unitOfWord, wordsOf } from "@sleepgate/tables";

/** Cohorts run words together to keep their headings short: FUDAYS, pyears, TIMECVD, ttdeath. */
const COMPOUNDS = [
  /^(fu|fup|follow|followup|surv|survival|obs|person|p(?=y))(years?|yrs?|months?|mos?|weeks?|wks?|days?)$/,
  /^(time|tt)(?:to)?(\p{L}{3,})$/u,
];

/** A heading's words, with those of a time that were run together taken apart. */
export function timeWordsOf(heading: string): string[] {
  return wordsOf(heading).flatMap((word) => {
    const parts = COMPOUNDS.map((pattern) => pattern.exec(word)).find(Boolean);
    return parts ? parts.slice(1) : word;
  });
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
  const units = remarked.length > 0 ? remarked : unitsIn(timeWordsOf(heading).filter((word) => word.length > 1));
  if (units.length === 1) return units[0];
  return units.length === 0 && remark === undefined ? undefined : null;
}
