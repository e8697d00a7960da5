import { topOf } from "@sleepgate/tables";
import type { Mark, Reader } from "../marks.ts";
import { positionOf, stageOf } from "../wording/index.ts";
import { columnOf, eventMarksOf, findEventTable, withPlmAsSeries } from "./headings.ts";
import { children, rootOf, textOf } from "./xml.ts";

/** Embla RemLogic's text. Every row repeats the current stage in a column of its own, so only the event's is read. */
export const remLogicText: Reader = {
  format: "table",
  program: "RemLogic",
  async read({ text }) {
    if (!/remlogic|somnologica|\bSLEEP-(S\d|REM)\b/i.test(topOf(text))) return null;
    const table = await findEventTable(text, (columns) => columnOf(columns, "duration") >= 0);
    if (!table) return null;
    const marks = eventMarksOf(table);
    const positionAt = columnOf(table.columns, "position");
    const positions = marks.flatMap((mark, i): Mark[] => {
      const label = table.rows[i].cells[positionAt] ?? "";
      return stageOf(mark.label) && positionOf(label) ? [{ ...mark, kind: "event", label }] : [];
    });
    // The column gives a position for each epoch, and the events give the moment of each change.
    const hasPositionEvents = marks.some(({ label }) => positionOf(label));
    const withPositions = hasPositionEvents ? marks : [...marks, ...positions];
    return { rows: withPlmAsSeries(withPositions.toSorted((a, b) => (a.line ?? 0) - (b.line ?? 0))) };
  },
};

export const remLogicXml: Reader = {
  format: "xml",
  program: "RemLogic",
  async read({ text }) {
    const root = await rootOf(text, "EventExport");
    if (root === null) return null;
    const marks = children(root, "events", "event").map(
      (event): Mark => ({
        kind: "any",
        label: textOf(event, "type"),
        onset: textOf(event, "starttime"),
        end: textOf(event, "stoptime"),
      }),
    );
    return { rows: withPlmAsSeries(marks) };
  },
};
