import { findRows, type Row } from "@sleepgate/tables";
import type { Mark, Reader } from "../marks.ts";
import { isTime } from "../time/place.ts";

const isFact = ({ cells }: Row): boolean => cells[0].startsWith("*");
const isRun = (row: Row): boolean => !isFact(row) && isTime(row.cells[1] ?? "");

/** Visbrain's hypnogram, in which each row has a stage and the second at which it ends. */
export const visbrain: Reader = {
  format: "table",
  program: "Visbrain",
  async read({ text }) {
    if (!/^\W*\*(duration_sec|datafile)\b/im.test(text.slice(0, 2000))) return null;
    const rows = await findRows(text, (top) => top.some(isRun));
    if (!rows) return null;
    const runs = rows.slice(rows.findIndex(isRun), rows.findLastIndex(isRun) + 1).filter((row) => !isFact(row));
    const marks = runs.map(
      ({ line, cells: [label, end] }, i): Mark => ({
        kind: "stage",
        label,
        onset: runs[i - 1]?.cells[1] ?? "0",
        end,
        line,
      }),
    );
    return { rows: marks, numbering: "aasm" };
  },
};
