import { InputError } from "@sleepgate/edf-core";

/** A label that was not understood. It may be a remark with a name in it, so it is for the user's own screen alone. */
export interface UnknownLabel {
  label: string;
  rows: number;
}

/** The commonest first. */
export function tally(labels: string[]): UnknownLabel[] {
  const groups = Map.groupBy(labels, (label) => label);
  return Array.from(groups, ([label, { length }]) => ({ label, rows: length })).sort((a, b) => b.rows - a.rows);
}

/** Kept beside the errors and not in them, since errors are logged and stored. */
const labelsByError = new WeakMap<object, string[]>();

/** A refusal that `--labels` could mend. */
export function labelsError(code: string, message: string, labels: string[]): InputError {
  const error = new InputError(code, message);
  labelsByError.set(error, labels);
  return error;
}

/** The labels for which a scoring was refused, if it was for any. */
export function unknownLabelsOf(error: unknown): UnknownLabel[] {
  return tally((error instanceof Error && labelsByError.get(error)) || []);
}

/** A spreadsheet's error, or what is too short to be a name, a date or a patient's number. */
const QUOTABLE = /^(#[A-Z/0]{3,5}[!?]?|[a-z]{1,4}|[A-Za-z]{0,2}[-+]?[\d.,]{0,4})$/;

/** The start of a message about a cell, such as `Line 3 has "N7"`. */
export function found(line: number | undefined, cell: string | number): string {
  const what = QUOTABLE.test(`${cell}`) ? JSON.stringify(`${cell}`) : "a value";
  return `${line === undefined ? "The scoring" : `Line ${line}`} has ${what}`;
}
