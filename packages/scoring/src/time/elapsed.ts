import type { Mark } from "../marks.ts";
import { parseMoment } from "./moment.ts";

const ZERO_TIME = /^1970-01-01[ T]|^0?0:00(:00([.,]0+)?)?$/;

const secondsIn = (time: Mark["end"]): number | undefined => parseMoment(`${time}`)?.seconds;

/** Times that begin at 00:00:00 are elapsed ones, and not the clock's. So are MNE's, which count from 1970. */
export function elapsedIfFromZero(marks: Mark[]): Mark[] {
  if (!ZERO_TIME.test(`${marks[0]?.onset}`)) return marks;
  return marks.map((mark) => ({
    ...mark,
    onset: secondsIn(mark.onset) ?? mark.onset,
    end: secondsIn(mark.end) ?? mark.end,
  }));
}
