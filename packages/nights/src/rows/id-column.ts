// Which column of a table names the nights. Its values decide, and its heading only breaks a tie.
import { InputError } from "@sleepgate/edf-core";
import { columnKey, type Header, quote } from "@sleepgate/tables";
import { contradicts, type Fit, fitOf, isByChance, rowsPerNight } from "./fit.ts";
import { EXACTNESS, isNumber, type Key, recordingKeyOf } from "./keys.ts";

/** A table that is read a column at a time, since some have thousands. */
export interface Columns extends Header {
  cellsAt(column: number): string[];
}

const ID_HEADING =
  /(?<!(o|ac|lip|cov|val))id$|^id|file|path|^(edf|recording|record|night|subject|subj|participant|patient|person|study|name|case|code)(s|no|nr|num|number|name|code)?$/;
/** Of a wider table's other columns, only those that are headed as ids are looked at. */
export const FIRST_COLUMNS = 50;
/** A rival that names this share of what the best names fits as well. */
const AS_WELL_SHARE = 0.9;

const isWorded = ({ exactness }: Fit): boolean => exactness > EXACTNESS.number;
const shapeOf = (text: string): string => text.replace(/\d+/g, "#");

/** Whether a column holds names such as "sub-77" in the rows that a bare number would give to "sub-02". */
function isNamedOtherwise(numbers: Fit, other: Fit, keysOfNight: Key[][]): boolean {
  return numbers.namings.some((naming, night) => {
    if (!naming) return false;
    const names = keysOfNight[night].map(({ text }) => text);
    const withNumber = new RegExp(`(?<!\\d)0*${naming.key.text}(?!\\d)`);
    const shapes = names.filter((name) => !isNumber(name) && withNumber.test(name)).map(shapeOf);
    const cells = naming.rows.map((row) => recordingKeyOf(other.cells[row]));
    return cells.every((cell) => shapes.includes(shapeOf(cell)) && !names.includes(cell));
  });
}

/** Whether `fit` says all that `other` does and more, as a person's id does beside a site or a half-empty column. */
function refines(fit: Fit, other: Fit): boolean {
  const saysMore = fit.namedCount > other.namedCount || rowsPerNight(fit) < rowsPerNight(other);
  return saysMore && fit.namedCount >= other.namedCount && !contradicts(fit, other);
}

function byMerit(a: Fit, b: Fit): number {
  return (
    Number(isWorded(b)) - Number(isWorded(a)) ||
    b.namedCount - a.namedCount ||
    b.exactness - a.exactness ||
    Number(b.isHeadedAsId) - Number(a.isHeadedAsId)
  );
}

const fitsAsWell = (rival: Fit, best: Fit): boolean =>
  rival.exactness === best.exactness && rival.namedCount >= AS_WELL_SHARE * best.namedCount;

/** Where a column is that the user named. */
export function columnNamed({ columns, headings }: Header, heading: string): number {
  const at = headings.includes(heading) ? headings.indexOf(heading) : columns.indexOf(columnKey(heading));
  if (at >= 0) return at;
  const listed = headings.slice(0, 12).map(quote).join(", ");
  throw new InputError("no-such-column", `The table has no column ${quote(heading)}. It begins with ${listed}.`);
}

/**
 * The column that names most of the nights, most exactly, or null if none names any. A bare number never beats a name.
 * `others` are columns known to hold something else, and `remedy` says how to settle a tie.
 */
export function chooseIdColumn(table: Columns, keysOfNight: Key[][], others: number[], remedy: string): Fit | null {
  const all = table.columns.flatMap((column, at) => {
    const isHeadedAsId = ID_HEADING.test(column) || at === 0;
    const isLookedAt = !others.includes(at) && (isHeadedAsId || at < FIRST_COLUMNS);
    return isLookedAt ? fitOf(at, table.cellsAt(at), isHeadedAsId, keysOfNight) : [];
  });
  const fits = all
    .filter((fit) => fit.namedCount > 0 && !isByChance(fit))
    .filter(
      (fit) => isWorded(fit) || !all.some((other) => other.isHeadedAsId && isNamedOtherwise(fit, other, keysOfNight)),
    );
  const [best, ...rivals] = fits.filter((fit) => !fits.some((other) => refines(other, fit))).sort(byMerit);
  const rival = rivals.find((fit) => fitsAsWell(fit, best) && contradicts(fit, best));
  if (!rival) return best ?? null;
  const [first, second] = [best.at, rival.at].sort((a, b) => a - b).map((at) => quote(table.headings[at]));
  throw new InputError(
    "ambiguous-id-column",
    `The columns ${first} and ${second} both name the nights, and give them different rows. ${remedy}`,
  );
}
