import { findRows, type Row, topOf } from "@sleepgate/tables";
import type { Mark, Reader } from "../marks.ts";
import { parseMoment } from "../time/moment.ts";
import { positionOf, stageOf } from "../wording/index.ts";

/** An event's first cell is "23:50:03,000-23:50:15,000". Only the first of the two may have a date. */
function spanIn(cell: string): string[] {
  const [, onset = cell, end] = /^(.*:\d\d(?:[.,]\d+)?)\s*-\s*(.*:\d\d:.*)$/.exec(cell.slice(0, 100)) ?? [];
  return end ? [onset, end] : [onset];
}

const isData = ({ cells }: Row): boolean => cells.length > 1 && parseMoment(spanIn(cells[0])[0]) !== null;

/** A line of the header, such as "Rate: 30 s", whichever delimiters a spreadsheet has added to it. */
function fieldIn(top: string, name: string): string {
  const [, value = ""] = new RegExp(`^ *${name}[:,;\\t ]+(.{0,100})`, "im").exec(top) ?? [];
  return value.replace(/[,;\s]+$/, "");
}

/** After an event's label may come the stage that it lies in, which is no epoch. */
function markOf({ line, cells: [first, ...rest] }: Row): Mark {
  const [onset, end = rest.find(parseMoment)] = spanIn(first);
  const label = rest.find((cell) => /\p{L}/u.test(cell) && !parseMoment(cell)) ?? "";
  return { kind: "event", label, onset, end, line };
}

/** SOMNOmedics DOMINO, which writes a file or a sheet for each kind of thing that it analyses. */
export const domino: Reader = {
  format: "table",
  program: "SOMNOmedics DOMINO",
  async read({ text, relabel }) {
    const top = topOf(text).replace(/["']/g, "");
    const field = (name: string): string => fieldIn(top, name);
    if (!field("Signal ID") || !(field("Start Time") || field("Signal Type") || /marker/i.test(field("Signal ID")))) {
      return null;
    }
    // Curves, such as the heart rate, have no labels. A signal's samples have a rate and no type.
    if (/analog/i.test(field("Signal Type")) || field("Sample Rate")) return { rows: [] };
    const rows = (await findRows(text, (rowsAtTop) => rowsAtTop.some(isData))) ?? [];
    const marks = rows.slice(Math.max(0, rows.findIndex(isData))).map(markOf);
    const start = field("Start Time");
    const labels = new Set(marks.map(({ label }) => relabel(label)));
    const isEvents = marks.some(({ end }) => end);
    if (!isEvents && (/profil/i.test(field("Signal ID")) || [...labels].some((label) => stageOf(label) === "N2"))) {
      const duration = /^[\d.,]+ ?m?s$/.test(field("Rate")) ? field("Rate") : null;
      return { start, rows: marks.map((mark) => ({ ...mark, kind: "stage", duration })) };
    }
    // In the file of positions, "A" is one that could not be told.
    const isPositions = !isEvents && [...labels].some(positionOf);
    const isUntold = ({ label }: Mark): boolean => isPositions && stageOf(label) === "unscored";
    return { start, rows: marks.map((mark) => (isUntold(mark) ? { ...mark, label: "Position unknown" } : mark)) };
  },
};
