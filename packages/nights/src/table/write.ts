import { toCsv } from "@sleepgate/tables/write";
import type { NightRow } from "./row.ts";

const HEADINGS = ["id", "recording", "scoring", "person", "age", "sex", "from", "to"];

/** Semicolons part the paths, unless one has a semicolon of its own. */
function pathsCell(paths: string[]): string {
  return paths.some((path) => path.includes(";")) ? `${paths.join(" | ")} |` : paths.join("; ");
}

/** A table of nights as CSV. Its paths must already be relative to where it will be. */
export function nightsCsv(nights: NightRow[]): string {
  return toCsv(
    HEADINGS,
    nights.map(({ id, recordings, scorings, person, age, sex, from, to }) => [
      id,
      pathsCell(recordings),
      pathsCell(scorings),
      person,
      age,
      sex,
      from,
      to,
    ]),
  );
}
