// Which of a person's rows is a night's.
import { foldersOf } from "@sleepgate/scoring";
import { isBlank } from "@sleepgate/tables";
import { stemOf } from "../names.ts";

/** In order of preference. */
const VISIT_HEADINGS = [
  /^(nsrr)?(visit|session|ses)(id|no|nr|num|number|name|code)?$/,
  /(visit|visitnumber|vst)$|^(wave|timepoint|exam|examnumber|redcapeventname)$/,
  /^night(no|nr|num|number)?$/,
];
const NUMBERED_VISIT = /(?<!\p{L})(?:visit|vst|v|session|ses|wave|exam|timepoint|tp|night)[-_. ]?(\d{1,2})(?!\d)/u;
const NEAREST_FOLDERS = 3;
const PHASES = { baseline: / (baseline|bl) /, followUp: / (follow ?up|fu) ?\d* / };

export function visitColumnOf(columns: string[]): number | undefined {
  return VISIT_HEADINGS.map((heading) => columns.findIndex((column) => heading.test(column))).find((at) => at >= 0);
}

/** The night's own date, which tells a person's rows apart where no visit does. */
export function dateColumnOf(columns: string[]): number | undefined {
  const at = columns.findIndex((column) => /^(psg|study|recording|visit|night|sleep|exam)?date$/.test(column));
  return at >= 0 ? at : undefined;
}

const wordsOf = (text: string): string =>
  ` ${text
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, " ")
    .trim()} `;

/** The one small number in a text, as in "shhs2" or "_1". */
function smallNumberIn(text: string): number | undefined {
  const numbers = new Set(text.match(/(?<!\d)\d{1,2}(?!\d)/g)?.map(Number));
  return numbers.size === 1 ? [...numbers][0] : undefined;
}

const plainOf = (cell: string): string => cell.toLowerCase().replace(/^ses-|_arm_\d+$|[.,]0+$/g, "");
const isDate = (cell: string): boolean => /^\d{8}$|\d[-./]\w+[-./]\d/.test(cell);

/** "2", "2.0", "V2" and "visit_2_arm_1" are all 2. */
const numberIn = (cell: string): number | undefined => (isDate(cell) ? undefined : smallNumberIn(plainOf(cell)));

/** Undefined for words that name both, or neither. */
function phaseIn(words: string): string | undefined {
  const named = Object.entries(PHASES).filter(([, pattern]) => pattern.test(words));
  return named.length === 1 ? named[0][0] : undefined;
}

/** What a night's name and folders say of its visit, apart from the id by which a table knows it. */
export class VisitOfNight {
  /** Where a name has one, as in "visit2", "ses-02" or "shhs2". */
  readonly number: number | undefined;
  /** Whether that number, or a phase such as "followup", is said in so many words. */
  readonly #isStated: boolean;
  readonly #words: string;
  readonly #phase: string | undefined;

  constructor(path: string, id: string) {
    const withoutId = (name: string): string =>
      name.toLowerCase().replace(new RegExp(`(?<![\\p{L}\\d])0*${id.replace(/\W/g, ".")}(?![\\p{L}\\d])`, "u"), " ");
    const stem = withoutId(stemOf(path));
    const places = [stem, ...foldersOf(path).slice(-NEAREST_FOLDERS).reverse().map(withoutId)];
    const worded = places.map((place) => NUMBERED_VISIT.exec(place)?.[1]).find(Boolean);
    this.number = worded ? Number(worded) : smallNumberIn(stem.replace(/\[\d+\]|(?<!\p{L})(run|part)[-_. ]?\d+/gu, ""));
    this.#words = wordsOf(places.join(" "));
    this.#phase = phaseIn(this.#words);
    this.#isStated = worded !== undefined || this.#phase !== undefined;
  }

  is(cell: string): boolean {
    return this.isSpeltOut(cell) || (this.number !== undefined && numberIn(cell) === this.number);
  }

  /** Whether the night is known to be of another visit than this. `cells` are all the visits that the table has. */
  isOtherThan(cell: string, cells: Set<string>): boolean {
    if (!this.#mayDifferFrom(cell)) return false;
    if (numberIn(cell) !== undefined && this.number !== undefined) return true;
    const phase = phaseIn(wordsOf(cell));
    if (phase && this.#phase) return phase !== this.#phase;
    return [...cells].some((other) => this.isSpeltOut(other));
  }

  /** Whether the night and a row each state a visit, in terms that cannot be compared, as "visit2" and "baseline" do. */
  isUnlike(cell: string): boolean {
    if (!this.#isStated || !this.#mayDifferFrom(cell)) return false;
    return this.#phase === undefined || phaseIn(wordsOf(cell)) !== this.#phase;
  }

  /** "Follow-up" is in "chat-followup-7", and "2024-03-01" in "p7_20240301". A bare number is no word. */
  isSpeltOut(cell: string): boolean {
    if (isBlank(cell) || !(isDate(cell) || /\p{L}/u.test(plainOf(cell)))) return false;
    const letters = [...wordsOf(plainOf(cell)).replaceAll(" ", "")];
    return new RegExp(` ${letters.join(" ?")} `, "u").test(this.#words);
  }

  /** A date settles nothing: a night has two, and they may be written in any order. */
  #mayDifferFrom(cell: string): boolean {
    return !isBlank(cell) && !isDate(cell) && !this.is(cell);
  }
}
