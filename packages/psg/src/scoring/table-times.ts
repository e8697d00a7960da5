import { InputError, parseClock, type Start } from "@sleepgate/edf-core";
import { decimalMarkOf, parseNumber } from "../text/numbers.ts";
import type { Row } from "../text/rows.ts";
import { isBlank, quote, type Table } from "../text/table.ts";

const DAY_SECONDS = 86_400;
const ONSET = /^(onset|start|begin|starttime|time)(s|secs?|seconds)?$/;
const DURATION = /^(duration|dur|length)(s|secs?|seconds)?$/;
const STOP = /^(stop|end|stoptime|endtime)(s|secs?|seconds)?$/;
const EPOCH = /^epoch(no|nr|number|index)?$/;

export const isTimeColumn = (column: string): boolean => ONSET.test(column) || EPOCH.test(column);

export interface Times {
  spans: { onset: number; duration: number | null }[];
  start?: Start;
}

function timeOfDay(cell: string): number | null {
  const [, clock = "", half] = /^([\d:.,]+)\s*([ap]m)?$/i.exec(cell) ?? [];
  const seconds = parseClock(clock.replace(",", "."));
  if (seconds === null || !half) return seconds;
  return (seconds % (DAY_SECONDS / 2)) + (/p/i.test(half) ? DAY_SECONDS / 2 : 0);
}

/** When each row happens: by its onset in seconds or on the clock, or else by its epoch's number. */
export function timesOf({ columns, rows }: Table, epochSeconds: number): Times {
  const [onsetAt, durationAt, stopAt, epochAt] = [ONSET, DURATION, STOP, EPOCH].map((pattern) =>
    columns.findIndex((column) => pattern.test(column)),
  );
  const cellsAt = (column: number): string[] => rows.map(({ cells }) => cells[column] ?? "");
  const leading = cellsAt(onsetAt < 0 ? epochAt : onsetAt);
  const mark = decimalMarkOf([...leading, ...cellsAt(durationAt), ...cellsAt(stopAt)], leading);
  const refuse = ({ line, cells }: Row, column: number, fault: string): InputError =>
    new InputError("bad-scoring", `Line ${line} has ${quote(cells[column])} as its ${columns[column]}, ${fault}`);
  function seconds(row: Row, column: number): number {
    const value = timeOfDay(row.cells[column]) ?? parseNumber(row.cells[column].replace(/ ?s(ec)?$/, ""), mark);
    if (Number.isFinite(value)) return value;
    throw refuse(row, column, "which is not a time. Write seconds from the start, or HH:MM:SS.");
  }

  if (onsetAt < 0) {
    const epochs = rows.map((row) => seconds(row, epochAt));
    const first = epochs.includes(0) ? 0 : 1;
    return { spans: epochs.map((epoch) => ({ onset: (epoch - first) * epochSeconds, duration: epochSeconds })) };
  }
  const origin = timeOfDay(leading[0] ?? "");
  let previous = origin ?? 0;
  const spans = rows.map((row) => {
    const unwrap = (time: number): number =>
      origin === null ? time : time + DAY_SECONDS * Math.round((previous - time) / DAY_SECONDS);
    const onset = unwrap(seconds(row, onsetAt));
    previous = onset;
    const column = [durationAt, stopAt].find((at) => !isBlank(row.cells[at] ?? ""));
    if (column === undefined) return { onset: onset - (origin ?? 0), duration: null };
    const duration = column === stopAt ? unwrap(seconds(row, column)) - onset : seconds(row, column);
    if (duration < 0) throw refuse(row, column, "so it ends before it starts. Correct that line.");
    return { onset: onset - (origin ?? 0), duration };
  });
  return { spans, start: origin === null ? undefined : { date: null, seconds: origin } };
}
