import { findTable } from "@sleepgate/tables";
import type { Reader } from "../marks.ts";
import { eventMarksOf } from "./headings.ts";

/** Polyman's text export, as the HMC database has it. Its dates are stand-ins, so the elapsed seconds are read. */
export const hmc: Reader = {
  format: "table",
  program: "HMC",
  async read({ text }) {
    const table = await findTable(
      text,
      (columns) => columns.includes("recordingonset") && columns.includes("annotation"),
    );
    if (!table) return null;
    const columns = table.columns.map((column) => (column === "recordingonset" ? "onset" : column));
    return { rows: eventMarksOf({ ...table, columns }) };
  },
};
