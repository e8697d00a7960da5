import { findRows, type Row } from "@sleepgate/tables";
import type { Reader } from "../marks.ts";
import { isStageCode, isWholeNumber } from "../stages/cells.ts";
import { isCounter, numberedEpochs } from "./epochs.ts";

const isEpoch = ({ cells }: Row): boolean => isWholeNumber(cells[0]) && isStageCode(cells[1] ?? "");

/** The Wisconsin Sleep Cohort's `.STA`: an epoch's number, its stage, and perhaps an automatic one. 7 is unscored. */
export const wisconsin: Reader = {
  format: "table",
  program: "Wisconsin Sleep Cohort",
  async read({ name, text }) {
    if (!/\.sta$/i.test(name)) return null;
    const rows = await findRows(text, (top) => isCounter(top.filter(isEpoch), 0));
    return rows && { rows: numberedEpochs(rows, 0, 1), countedBy: "number", numbering: "rk" };
  },
};
