import type { Predictions, Study } from "@sleepgate/library";
import { significant } from "@sleepgate/report/format";
import { table } from "../../terminal.ts";
import { chancesOf } from "./chances.ts";

const MOST_LISTED = 5;

function firstFew(label: string, ids: string[]): string[] {
  const more = ids.length > MOST_LISTED ? ", and more that --json lists" : "";
  return ids.length > 0 ? [`${label}: ${ids.slice(0, MOST_LISTED).join(", ")}${more}.`] : [];
}

/** The study's warnings, and the first few of what did not match. */
export function studyNotes({ warnings, cohort }: Pick<Study, "warnings" | "cohort">): string[] {
  return [
    ...warnings.map(({ message }) => message),
    ...firstFew("Nights with no row", cohort.unmatchedNights),
    ...firstFew("Rows with no night", [...new Set(cohort.unmatchedRows.map(({ id }) => id))]),
  ];
}

/** A line for each night and head. */
export function predictionLines({ nights }: Predictions): string[] {
  const rows = nights.flatMap(({ id, heads }) =>
    heads.map((head) => [id, head.name, significant(head.score), chancesOf(head)]),
  );
  return table([["Night", "Outcome", "Score", "Probability"], ...rows]);
}

/** Nights mostly share their notes, so each is said once, with the first few nights that have it. */
export function predictionNotes({ nights, warnings }: Predictions): string[] {
  const noted = nights.flatMap(({ id, heads }) =>
    [...new Set(heads.flatMap(({ notes }) => notes))].map((note) => ({ id, note })),
  );
  const byNote = [...Map.groupBy(noted, ({ note }) => note)];
  return [
    ...warnings.map(({ message }) => message),
    ...byNote.flatMap(([note, group]) =>
      firstFew(
        `${note} Nights`,
        group.map(({ id }) => id),
      ),
    ),
  ];
}
