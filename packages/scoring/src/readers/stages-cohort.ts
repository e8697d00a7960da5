import { parseSmallNumber } from "@sleepgate/tables";
import type { Reader } from "../marks.ts";
import { DAY_SECONDS } from "../time/day.ts";
import { columnOf, eventMarksOf, findEventTable } from "./headings.ts";

const COLUMNS = ["starttime", "duration", "event"];

/** The CSV files of the STAGES cohort, whose stages are rows like any other. */
export const stagesCohort: Reader = {
  format: "table",
  program: "STAGES",
  async read({ text }) {
    const table = await findEventTable(
      text,
      (columns) => COLUMNS.every((name) => columns.includes(name)) && columnOf(columns, "stage") < 0,
    );
    if (!table || !/\(seconds\)/i.test(table.headings.join())) return null;
    // Some sites give a row that was never closed a duration of 30 days.
    const rows = eventMarksOf(table).map((mark) =>
      parseSmallNumber(`${mark.duration}`) > DAY_SECONDS ? { ...mark, duration: null } : mark,
    );
    return { rows };
  },
};
