// The units in which tables give ages and lengths of follow-up.
const DAYS_PER_YEAR = 365.25;

/** Nobody lives longer, so a greater age or time is in another unit. */
export const MOST_YEARS = 120;

export const TIME_UNITS = ["years", "months", "weeks", "days"] as const;
export type TimeUnit = (typeof TIME_UNITS)[number];
export const UNITS_PER_YEAR: Record<TimeUnit, number> = {
  years: 1,
  months: 12,
  weeks: DAYS_PER_YEAR / 7,
  days: DAYS_PER_YEAR,
};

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

/** No age is given in minutes, so here "m" is months. */
export const ageUnitOfWord = (word: string): TimeUnit | undefined => (word === "m" ? "months" : unitOfWord(word));

/** The unit that ends a heading such as "Age (months)", "age_days" or "AGEMOS". Without one, ages are in years. */
export function ageUnitOf(heading: string): TimeUnit {
  const lastWord = wordsOf(heading).at(-1) ?? "";
  return ageUnitOfWord(lastWord.replace(/^age(in)?/, "")) ?? "years";
}
