import type { Reader } from "../marks.ts";
import { eventMarksOf, findEventTable, withPlmAsSeries } from "./headings.ts";

/** Noxturnal's event grid, in the program's language and with the columns that its user chose. */
export const noxturnal: Reader = {
  format: "table",
  program: "Noxturnal",
  async read({ text }) {
    // Under the headings is a row of units, in which most columns have none.
    if (!text.includes("[]")) return null;
    const table = await findEventTable(text, () => true);
    if (!table?.rows[0]?.cells.includes("[]")) return null;
    return { rows: withPlmAsSeries(eventMarksOf(table).slice(1)) };
  },
};
