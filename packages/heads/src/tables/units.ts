import { type TimeUnit, unitOfWord, wordsOf } from "@sleepgate/tables";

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
