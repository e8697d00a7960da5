import { tabulate } from "@sleepgate/stats";
import { type DecimalMark, isBlank, MOST_YEARS, parseNumber, type TimeUnit, UNITS_PER_YEAR } from "@sleepgate/tables";
import type { Column } from "./column.ts";
import { holdsDates } from "./dates.ts";

const YES =
  /^(1([.,]0+)?|true|t|yes|y|ja|oui|s[ií]|wahr|vrai|event|case|dead|died|deceased|pos(itive)?|present|checked)$/i;
const NO =
  /^(0([.,]0+)?|false|f|no|n|nein|non|falsch|faux|censored|control|alive|neg(ative)?|absent|unchecked|normal|healthy)$/i;

/** Most cells are such, and a wide table has millions. */
const PLAIN_NUMBER = /^-?\d+(\.\d+)?$/;
/** "1,230" and "1.230" are each either a little over one, or over a thousand. */
const EITHER_WAY = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;
/** Whoever writes 12 for 12.000 would not write 1.100. And 9,999 is a code for a missing value. */
const HARDLY_DECIMAL = /0$|^-?([789]),\1\1\d$/;

/** 1 for a yes, 0 for a no, and NaN for anything else. */
export function answerOf(cell: string): number {
  if (cell === "0" || NO.test(cell)) return 0;
  return YES.test(cell) ? 1 : Number.NaN;
}

function parseAll(cells: string[], mark: DecimalMark): Float64Array {
  return tabulate(cells.length, (row) =>
    mark === "." && PLAIN_NUMBER.test(cells[row]) ? Number(cells[row]) : parseNumber(cells[row], mark),
  );
}

const countKnown = (values: Float64Array): number =>
  values.reduce((count, value) => count + Number(!Number.isNaN(value)), 0);

/** Whether most of the cells that hold anything are numbers. */
export function isNumeric({ cells }: Column): boolean {
  const filled = cells.filter((cell) => !isBlank(cell));
  return Math.max(countKnown(parseAll(filled, ".")), countKnown(parseAll(filled, ","))) > filled.length / 2;
}

/** Where every mark in a column could group thousands, the column's other cells and its unit must tell. */
function readEitherWay(column: Column, marked: string[], unit?: TimeUnit): Float64Array {
  const mark = marked[0].includes(",") ? "," : ".";
  const asDecimals = parseAll(column.cells, mark);
  const asThousands = parseAll(column.cells, mark === "," ? "." : ",");
  const outlastLife = unit && asThousands.some((time) => time > MOST_YEARS * UNITS_PER_YEAR[unit]);
  if (outlastLife) return asDecimals;
  if (unit === "days") return asThousands;
  const largestMarked = parseAll(marked, mark).reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const largerWholes = asDecimals.filter((value) => Math.abs(value) > Math.max(100, largestMarked)).length;
  const hasWholes = asDecimals.filter((value) => value !== 0 && Number.isFinite(value)).length > marked.length;
  if (largerWholes === 0 && !(hasWholes && marked.every((cell) => HARDLY_DECIMAL.test(cell)))) return asDecimals;
  const remedy = "That could be a decimal or a thousands mark. Save the table with no marks between thousands.";
  throw column.refuse(column.cells.indexOf(marked[0]), remedy);
}

/** The column's numbers, under whichever decimal mark reads them. A missing one is NaN. */
export function numbersIn(column: Column, unit?: TimeUnit): Float64Array {
  const { cells } = column;
  const isMarked = (cell: string): boolean => /\d[.,]\d/.test(cell);
  let values = parseAll(cells, ".");
  if (cells.some(isMarked) && cells.every((cell) => EITHER_WAY.test(cell) || !isMarked(cell))) {
    values = readEitherWay(column, cells.filter(isMarked), unit);
  } else if (cells.some((cell) => cell.includes(","))) {
    const withComma = parseAll(cells, ",");
    if (countKnown(withComma) > countKnown(values)) values = withComma;
  }
  const bad = cells.findIndex((cell, night) => !Number.isFinite(values[night]) && !isBlank(cell));
  if (bad < 0) return values;
  if (unit && holdsDates(column)) throw column.refuse(bad, 'For dates, give a plan with "start", "on" and "lastSeen".');
  throw column.refuse(bad, `Write a number${unit ? ` of ${unit}` : ""}, or leave the cell empty.`);
}
