import { findTable, type Table } from "@sleepgate/tables";
import type { Mark } from "../marks.ts";
import { parseDate } from "../time/dates.ts";
import { anyOf, spellingOf, whole } from "../wording/spelling.ts";

const UNIT = "(?:in)?(s|secs?|seconds?|ms|min|minutes|h|hours)?";
const TIME = anyOf("(?:clock|date)?time(?:stamp)?", "(?:uhr)?zeit", "heure|temps", "hora|tiempo", "ora|orario|tempo");
const START = anyOf("onset|start|begin|latency", "beginn|anfangs?", "de?but", "inicio", "inizio");
const END = anyOf("stop|end", "ende", "fin", "final(?:izacion)?", "fine");
const timeOf = (point: string): RegExp => whole(`(?:${TIME}(?:de|di)?)?${point}${TIME}?${UNIT}`);

/** What a table's columns are called, in five languages. A plain export may have lost its accented letters. */
const HEADINGS = {
  onset: timeOf(START),
  time: whole(TIME + UNIT),
  end: timeOf(END),
  duration: whole(anyOf("duration|dur|length", "dauer", "dure?e", "duracion", "durata") + UNIT),
  date: whole("date", "datum", "fecha", "data"),
  epoch: whole(`${anyOf("epoch", "epoche", "epoque", "epoca")}(?:no|nr|num|number|index)?`),
  event: whole(
    "trialtype|events?|eventtype|eventname|annotations?|description|labels?",
    "ereignis(?:typ)?",
    "e?ve?nement",
    "evento",
  ),
  text: whole("type|name|text|value", "typ", "tipo"),
  stage: /^(sleep)?(stage|staging|hypno|scor(e|ing)\d*$)|stages?$|stadium|^(stade|estadio|etapa|fase|stadio)/,
  position: whole("(?:body)?position", "(?:ko?e?rper)?lage", "posicion", "posizione"),
};

export type Role = keyof typeof HEADINGS;

export const isHeading = (role: Role, column: string): boolean => HEADINGS[role].test(spellingOf(column));

/** Where the first column with one of the roles is, in their order, or -1. */
export function columnOf(columns: string[], ...roles: Role[]): number {
  const places = roles.map((role) => columns.findIndex((column) => isHeading(role, column)));
  return places.find((at) => at >= 0) ?? -1;
}

/** A table with a column for when each row begins and one for what it is, if `isOwn` accepts its header. */
export function findEventTable(text: string, isOwn: (columns: string[]) => boolean): Promise<Table | null> {
  const isEvents = (columns: string[]): boolean =>
    columnOf(columns, "onset", "time") >= 0 && columnOf(columns, "event") >= 0;
  return findTable(text, (columns) => isEvents(columns) && isOwn(columns));
}

/** Each row's times and line, as the table has them. */
export function timesOf({ columns, headings, rows }: Table): Omit<Mark, "kind" | "label">[] {
  function cellsOf(...roles: Role[]): string[] {
    const at = columnOf(columns, ...roles);
    const [, unit = ""] = /[\s_([](ms|min|h)(?:utes|ours)?[)\]]?$/i.exec(headings[at] ?? "") ?? [];
    return rows.map(({ cells }) => (cells[at] ?? "").replace(/^[-+]?[\d.,]+(e[-+]?\d+)?$/i, `$&${unit}`));
  }
  const onsets = cellsOf("onset", "time");
  const durations = cellsOf("duration");
  const ends = cellsOf("end");
  const dates = cellsOf("date");
  return rows.map(({ line }, i) => {
    const isDated = /^\d\d?([:.])\d\d\1/.test(onsets[i]) && parseDate(dates[i]) !== null;
    return { line, onset: isDated ? `${dates[i]} ${onsets[i]}` : onsets[i], duration: durations[i], end: ends[i] };
  });
}

/** The rows of a table whose one column of labels has stages and events alike. */
export function eventMarksOf(table: Table): Mark[] {
  const labelAt = columnOf(table.columns, "event");
  return timesOf(table).map((times, i) => ({ ...times, kind: "any", label: table.rows[i].cells[labelAt] }));
}

/** For the programs in which "PLM" spans a series of movements, each of which has a row of its own. */
export function withPlmAsSeries(marks: Mark[]): Mark[] {
  return marks.map((mark) => (/^(plm|mpj)$/i.test(mark.label) ? { ...mark, label: "PLM series" } : mark));
}
