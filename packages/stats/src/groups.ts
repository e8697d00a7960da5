import type { Numbers } from "./arguments.ts";

/** The rows that share each value, such as those of each site or person, in the order in which they first appear. */
export function rowsByValue(values: Numbers): number[][] {
  const rows = Array.from({ length: values.length }, (_, row) => row);
  return [...Map.groupBy(rows, (row) => values[row]).values()];
}

/**
 * The standard error of an estimate, from how far each row moves it. One person's rows move it together, so they are
 * added up before they are squared.
 */
export function errorFromInfluence(influence: Float64Array, people?: Numbers): number {
  const totals = people
    ? rowsByValue(people).map((rows) => rows.reduce((sum, row) => sum + influence[row], 0))
    : Array.from(influence);
  return Math.sqrt(totals.reduce((sum, total) => sum + total ** 2, 0));
}
