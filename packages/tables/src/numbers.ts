export type DecimalMark = "." | ",";

const SPELLINGS: Record<DecimalMark, RegExp> = {
  ".": /^[+-]?([1-9]\d{0,2}(,\d{3})+|\d*)(\.\d*)?(e[+-]?\d+)?$/i,
  ",": /^[+-]?([1-9]\d{0,2}(\.\d{3})+|\d*)(,\d*)?(e[+-]?\d+)?$/i,
};

/** A number with the given decimal mark and any grouping of thousands, or NaN. */
export function parseNumber(cell: string, mark: DecimalMark): number {
  const text = cell.replace(/(?<=\d)[\s'’](?=\d{3})/g, "").replace("−", "-");
  if (!/\d/.test(text) || !SPELLINGS[mark].test(text)) return Number.NaN;
  return Number(text.replaceAll(mark === "." ? "," : ".", "").replace(",", "."));
}

/** For values too small to have thousands, in which either mark can only be decimal. */
export function parseSmallNumber(cell: string): number {
  return parseNumber(cell.replace(",", "."), ".");
}

/**
 * Whether "1,230" is a little over one or over a thousand. The mark that reads more of the cells wins, then the one
 * that keeps `ascending` in order. If neither settles it, the mark that occurs is decimal.
 */
export function decimalMarkOf(cells: string[], ascending: string[]): DecimalMark {
  const unreadable = (mark: DecimalMark): number => cells.filter((c) => Number.isNaN(parseNumber(c, mark))).length;
  const descents = (mark: DecimalMark): number =>
    ascending.map((cell) => parseNumber(cell, mark)).filter((value, i, all) => value < all[i - 1]).length;
  const lead = unreadable(".") - unreadable(",") || descents(".") - descents(",");
  return lead > 0 || (lead === 0 && cells.some((cell) => cell.includes(","))) ? "," : ".";
}
