// The card of a ResMed CPAP. Each session has a file for flow, one for pressures, one for oximetry and one for flags.
import { type Start, secondsBetween } from "@sleepgate/edf-core";
import { baseNameOf, foldersOf } from "@sleepgate/scoring";
import type { Identified, RecordingFacts } from "../identify.ts";
import { compareNames } from "../names.ts";
import type { UnusedFile } from "../night.ts";
import { eveningOf, type Group } from "./group.ts";

const SESSION_FILE = /^(\d{4})(\d\d)(\d\d)_(\d\d)(\d\d)(\d\d)_(BRP|PLD|SAD|SA2|EVE|CSL|AEV)\.edf(\.gz)?$/i;

/** A file of a card, with what its bytes showed. */
export interface CardFile {
  path: string;
  identified: Identified;
}

/** A night of a card, with the device's own flags. */
export interface CardNight extends Group {
  flags: string[];
}

export const isCardFile = (path: string): boolean => SESSION_FILE.test(baseNameOf(path));
const kindOf = (path: string): string => SESSION_FILE.exec(baseNameOf(path))?.[7].toUpperCase() ?? "";

function startInName(path: string): Start {
  const [, year, month, day, hour] = SESSION_FILE.exec(baseNameOf(path)) ?? [];
  const date = `${year}-${month}-${day}`;
  return { date: Number.isNaN(Date.parse(date)) ? null : date, seconds: Number(hour) * 3600 };
}

/** The card's folder, and the night. Newer devices have a folder for each night, and older ones leave it to the clock. */
function placeOf(path: string): { card: string[]; evening: string } {
  const folders = foldersOf(path);
  const isInNightFolder = /^\d{8}$/.test(folders.at(-1) ?? "");
  const logAt = folders.findLastIndex((folder) => folder.toUpperCase() === "DATALOG");
  return {
    card: folders.slice(0, logAt >= 0 ? logAt : folders.length - Number(isInNightFolder)),
    evening: isInNightFolder ? folders[folders.length - 1] : eveningOf(startInName(path)),
  };
}

function beginsDuring(first: RecordingFacts, second: RecordingFacts): boolean {
  const seconds = secondsBetween(first.start, second.start);
  return seconds >= 0 && seconds < first.durationSeconds;
}

const overlap = (a: RecordingFacts, b: RecordingFacts): boolean => beginsDuring(a, b) || beginsDuring(b, a);

function whyUnused({ path, identified }: CardFile): string {
  if (identified.kind === "faulty") return identified.fault;
  if (identified.kind === "other") return identified.reason;
  if (identified.kind === "recording") return "The device recorded no flow in this session.";
  return kindOf(path) === "EVE"
    ? "The device's flags have no signals beside them."
    : "It holds the device's notes on the session, which no figure uses.";
}

function nightOf(files: CardFile[], name: string): { nights: CardNight[]; unused: UnusedFile[] } {
  const all = files.flatMap(({ identified }) => (identified.kind === "recording" ? identified.facts : []));
  if (new Set(all.map(({ serialNumber }) => serialNumber)).size > 1) {
    const reason = "The files of this night come from more than one device. Keep each card in a folder of its own.";
    return { nights: [], unused: files.map(({ path }) => ({ file: path, reason })) };
  }
  // Without flow, a session would count as time in which nothing happened.
  const flows = all.filter(({ path }) => kindOf(path) === "BRP").sort((a, b) => compareNames(a.path, b.path));
  const others = all.filter(
    (facts) => !flows.includes(facts) && (flows.length === 0 || flows.some((flow) => overlap(flow, facts))),
  );
  const recordings = [...flows, ...others];
  const areFlags = ({ path, identified }: CardFile): boolean =>
    recordings.length > 0 && kindOf(path) === "EVE" && identified.kind === "document";
  const flags = files.filter(areFlags).map(({ path }) => path);
  const used = new Set([...recordings.map(({ path }) => path), ...flags]);
  const joinedBecause = recordings.length > 1 ? "they are one night of a ResMed card, from noon to noon" : undefined;
  return {
    nights: recordings.length > 0 ? [{ name, recordings, joinedBecause, flags }] : [],
    unused: files
      .filter(({ path }) => !used.has(path))
      .map((file) => ({ file: file.path, reason: whyUnused(file), mayBeScoring: kindOf(file.path) === "EVE" })),
  };
}

/** A night for each day of each card. A session with no records is usual there, and no fault. */
export function groupCards(files: CardFile[]): { nights: CardNight[]; unused: UnusedFile[] } {
  const cardCount = new Set(files.map(({ path }) => placeOf(path).card.join("/"))).size;
  const days = Map.groupBy(files, ({ path }) => JSON.stringify(placeOf(path)));
  const found = Array.from(days.values(), (day) => {
    const { card, evening } = placeOf(day[0].path);
    return nightOf(day, cardCount > 1 ? `${card.at(-1)}-${evening}` : evening);
  });
  return { nights: found.flatMap(({ nights }) => nights), unused: found.flatMap(({ unused }) => unused) };
}
