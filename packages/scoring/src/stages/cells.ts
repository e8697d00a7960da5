import { parseSmallNumber } from "@sleepgate/tables";
import { stageOf } from "../wording/index.ts";

export const isWholeNumber = (text: string): boolean => Number.isInteger(parseSmallNumber(text));

/** Whether a cell names or numbers a stage. */
export const isStageCell = (text: string): boolean => stageOf(text) !== null || isWholeNumber(text);

/** No program's codes for stages, movement and unscored epochs lie further from zero. */
const LARGEST_CODE = 10;

export const isStageCode = (text: string): boolean =>
  isWholeNumber(text) && Math.abs(parseSmallNumber(text)) <= LARGEST_CODE;
