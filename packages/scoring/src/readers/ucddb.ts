import { topOf } from "@sleepgate/tables";
import type { Mark, Reader } from "../marks.ts";
import { CODINGS } from "../stages/codings.ts";
import { list } from "./list.ts";

const PROGRAM = "UCDDB";
/** A time, a type, perhaps "PB" or "CS" for periodic or Cheyne-Stokes breathing, and a duration. */
const EVENT = /^\s*(\d\d?:\d\d:\d\d)\s+(\S+(?: EVENT)?)(?:\s+(?:PB|CS))?(?:\s+(\d+)(?!\S))?/i;

/** The St. Vincent's University Hospital database, in which 1 is REM. Only a file's name tells it from another list. */
export const ucddbStages: Reader = {
  format: "list",
  program: PROGRAM,
  async read(source) {
    const marks = /ucddb/i.test(source.name) ? await list.read(source) : null;
    return marks && { ...marks, suggestedNumbering: { coding: CODINGS.remSecond, by: "name" } };
  },
};

/** Its `_respevt.txt`, in columns of fixed width. */
export const ucddbEvents: Reader = {
  format: "table",
  program: PROGRAM,
  async read({ text }) {
    if (!/respiratory event list/i.test(topOf(text)) || !/PB\/CS/i.test(topOf(text))) return null;
    const rows = text.split("\n").flatMap((row, i): Mark[] => {
      const [, onset, label, duration] = EVENT.exec(row) ?? [];
      return onset ? [{ kind: "event", label, onset, duration, line: i + 1 }] : [];
    });
    return { rows };
  },
};
