import { parseIsoStart, type Start } from "@sleepgate/edf-core";

/** Midnight on no date, which is how EDF says that the start is not known. */
export const UNKNOWN_START: Start = { date: null, seconds: 0 };

/** Reads YYYYMMDDhhmmss and any digits of a second's fraction, as BrainVision and GDF 1 write a moment. */
export function parseDigitsStart(text: string): Start | null {
  const [, year, month, day, hour, minute, second, fraction] =
    /^(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)(\d\d)(\d*)/.exec(text) ?? [];
  return year ? parseIsoStart(`${year}-${month}-${day}T${hour}:${minute}:${second}.${fraction || 0}`) : null;
}
