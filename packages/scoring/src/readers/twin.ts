import { findTable } from "@sleepgate/tables";
import type { Reader } from "../marks.ts";
import { numberedEpochs } from "./epochs.ts";

/** The "Stage File" sheet of Grass TWin's workbook, with the scorer's stages beside the program's. 7 is unscored. */
export const twin: Reader = {
  format: "table",
  program: "Grass TWin",
  async read({ text }) {
    const table = await findTable(text, (columns) => columns.includes("epoch") && columns.includes("userdefinedstage"));
    if (!table) return null;
    const { columns, rows } = table;
    const isStaged = (column: string): boolean =>
      rows.some(({ cells }) => /^[0-5]/.test(cells[columns.indexOf(column)]));
    const isAutomatic = !isStaged("userdefinedstage") && isStaged("castdefinedstage");
    const stageAt = columns.indexOf(isAutomatic ? "castdefinedstage" : "userdefinedstage");
    return {
      rows: numberedEpochs(rows, columns.indexOf("epoch"), stageAt),
      countedBy: "number",
      numbering: "rk",
      findings: { machineStages: isAutomatic ? rows.length : 0 },
    };
  },
};
