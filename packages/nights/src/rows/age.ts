// Ages as tables give them: in years or, for children, often in months or days.
import type { Warning } from "@sleepgate/schemas";
import { ageUnitOfWord, parseSmallNumber, quote, type TimeUnit, UNITS_PER_YEAR } from "@sleepgate/tables";

/** Public data sets hide the ages of the oldest, as "89+" or ">89". */
const CAPPED_AGE = /^(?:>=?|≥)\s*(?=\d)|(?<=\d)\s*\+$/;
const AMOUNT_AND_UNIT = /^(?<amount>.*?) ?(?<word>\p{L}*)$/u;
/** Nobody gives an age to the thousandth of a day. */
const GROUPED_DAYS = /^(\d\d?)[.,](\d{3})$/;

/** An age in years, or NaN. A unit in the cell, as in "18 mo", comes before its column's. */
export function ageIn(cell: string, columnUnit: TimeUnit): number {
  const { amount = "", word = "" } = AMOUNT_AND_UNIT.exec(cell)?.groups ?? {};
  const unit = word ? ageUnitOfWord(word.toLowerCase()) : columnUnit;
  if (!unit) return Number.NaN;
  const plain = amount.replace(CAPPED_AGE, "");
  const count = parseSmallNumber(unit === "days" ? plain.replace(GROUPED_DAYS, "$1$2") : plain);
  return unit === "years" ? count : Number((count / UNITS_PER_YEAR[unit]).toFixed(3));
}

/** What a reader should know of how a column of ages was taken. */
export function ageWarnings(cells: string[], unit: TimeUnit): Warning[] {
  const warnings: Warning[] = [];
  const capped = cells.filter((cell) => CAPPED_AGE.test(cell) && ageIn(cell, unit) >= 0);
  if (capped.length > 0) {
    const count = capped.length === 1 ? "One person" : `${capped.length} people`;
    const message = `An age of ${quote(capped[0])} was taken as ${ageIn(capped[0], unit)}. ${count} may be older than that.`;
    warnings.push({ code: "age-capped", message });
  }
  const hasBareYears = unit === "years" && cells.map(parseSmallNumber).some(Number.isFinite);
  const ages = cells.map((cell) => ageIn(cell, unit)).filter(Number.isFinite);
  if (hasBareYears && ages.every((age) => age >= 0 && age <= 1)) {
    const message =
      "Every age lies between 0 and 1, and was taken as years. SleepFM's own table scales ages so: unless these are infants, give years.";
    warnings.push({ code: "ages-scaled", message });
  }
  return warnings;
}
