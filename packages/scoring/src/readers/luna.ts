import { EPOCH_SECONDS } from "@sleepgate/schemas";
import { findRows, type Row } from "@sleepgate/tables";
import type { Mark, Reader, Time } from "../marks.ts";
import { parseMoment } from "../time/moment.ts";
import { isTime } from "../time/place.ts";
import { meaningOf } from "../wording/index.ts";

/** Rows that describe the recording. */
const FACT = /^(start_(hms|date)|duration_(hms|sec)|epoch_sec)$/i;
/** "e:3" is the third epoch, "e:3:20" the third of 20 s, and "e:3:30:15" the third of 30 s that begin every 15 s. */
const EPOCH = /^e:(\d+)(?::([\d.]+))?(?::([\d.]+))?$/i;

const isHeader = ({ cells }: Row): boolean =>
  cells.length >= 3 && /^class,(instance,(channel,)?)?start,stop\b/i.test(cells.join());

/** A row has class, instance, channel, start, stop and metadata; or lacks the channel and metadata; or the instance too. */
function timesIn({ cells }: Row): string[] {
  const width = cells.findLastIndex(Boolean) + 1;
  return cells.slice(Math.min(width, 5) - 2, 5);
}

function epochIn(cell: string): { onset: number; end: number } | null {
  const [, number, length = EPOCH_SECONDS, step = length] = EPOCH.exec(cell) ?? [];
  const onset = (Number(number) - 1) * Number(step);
  return number ? { onset, end: onset + Number(length) } : null;
}

/** "0+00:01:00" is a minute from the start. A date is joined to its time by a hyphen. */
function timeIn(cell: string): Time {
  if (cell.startsWith("0+")) return parseMoment(cell.slice(2))?.seconds ?? cell;
  return cell.replace(/^(\d+[-/.]\d+[-/.]\d+)-(?=\d+[:.])/, "$1 ");
}

function markOf(row: Row, next: Row | undefined): Mark {
  const [name, instance = ""] = row.cells;
  const [start = "", written = ""] = timesIn(row);
  // A class such as "position" or "SleepStage" leaves the rest to the instance.
  const label = [`${name} ${instance}`, instance].find(
    (text) => !meaningOf(name) && !isTime(instance) && meaningOf(text),
  );
  const mark: Mark = {
    kind: "any",
    label: label ?? name,
    onset: epochIn(start)?.onset ?? timeIn(start),
    line: row.line,
  };
  if (written.startsWith("+")) return { ...mark, duration: written.slice(1) };
  if (written !== "...") return { ...mark, end: (epochIn(written) ?? epochIn(start))?.end ?? timeIn(written) };
  return next ? { ...mark, end: markOf(next, undefined).onset } : mark;
}

/** Luna's `.annot`, whose header row is optional. */
export const luna: Reader = {
  format: "table",
  program: "Luna",
  async read({ name, text }) {
    const isData = (row: Row): boolean =>
      row.cells.length >= 3 && (EPOCH.test(timesIn(row)[0]) || isTime(timeIn(timesIn(row)[0] ?? "")));
    const isOwn = (top: Row[]): boolean => top.some(isHeader) || (/\.annot$/i.test(name) && top.some(isData));
    const all = await findRows(text.replace(/^#.*$/gm, ""), isOwn);
    if (!all) return null;
    const rows = all.slice(all.findIndex(isHeader) + 1).filter(({ cells }) => !FACT.test(cells[0]));
    const marks = rows.map((row, i) => markOf(row, rows[i + 1]));
    const hasClockTimes = marks.some(({ onset }) => parseMoment(`${onset}`));
    const start = all.find(({ cells }) => /^start_hms$/i.test(cells[0]))?.cells[1];
    return { rows: marks, start: hasClockTimes ? start : undefined };
  },
};
