// How a study's files were put together, for the user to see and to correct.
import { dirname, relative, resolve, sep } from "node:path";
import { explainError, writeAtomically } from "@sleepgate/analysis/files";
import { InputError } from "@sleepgate/edf-core";
import { type NightRow, TABLE_VERSION, type UnusedFile } from "@sleepgate/nights";
import { findNights } from "./find.ts";
import type { Finds } from "./found.ts";
import type { Search } from "./search.ts";
import { Sidecars } from "./sidecars.ts";

/** One night of a scan. What is not known is null. */
export interface ScannedNight extends Pick<NightRow, "id" | "recordings" | "scorings"> {
  /** The same for all of one person's nights. */
  person: string | null;
  age: number | null;
  sex: NonNullable<NightRow["sex"]> | null;
  /** The part to analyse, where a table of nights gives one. */
  from: number | string | null;
  to: number | string | null;
  /** Why its recordings were taken for one night, where it has several. */
  joinedBecause: string | null;
}

/** The nights that were found, and all that was not used. Paths can be opened from the working folder. */
export interface Scan {
  version: 1;
  nights: ScannedNight[];
  unused: UnusedFile[];
  /** How the rows of the demographics were matched. */
  notes: string[];
  /** What was guessed, or left undone for want of a good guess. */
  warnings: string[];
}

export function scanOf({ nights, unused, unreadable, notes, warnings }: Finds): Scan {
  const near = (path: string): string => (relative(".", path).startsWith("..") ? path : relative(".", path));
  const faulty = nights.flatMap(({ recordings: [file], scorings, fault }) =>
    fault
      ? [
          { file, reason: fault },
          ...scorings.map((path) => ({ file: near(path), reason: "Its recording cannot be read." })),
        ]
      : [],
  );
  return {
    version: TABLE_VERSION,
    nights: nights
      .filter(({ fault }) => !fault)
      .map(
        ({
          id,
          recordings,
          scorings,
          person = null,
          age = null,
          sex = null,
          from = null,
          to = null,
          joinedBecause = null,
        }) => ({ id, recordings, scorings: scorings.map(near), person, age, sex, from, to, joinedBecause }),
      ),
    unused: [
      ...faulty,
      ...unused,
      ...unreadable.map(({ path, error }) => ({ file: path, reason: explainError(error).message })),
    ],
    notes,
    warnings: [
      ...warnings,
      ...nights.flatMap(({ name, refusal }) => (refusal ? `${name} has no age or sex. ${refusal.message}` : [])),
    ],
  };
}

/** A slip of the hand must not cost the demographics, a scoring or a recording. */
async function checkReplaceable(out: string, search: Search, finds: Finds): Promise<void> {
  const inputs = [
    search.demographics ?? [],
    ...search.paths,
    ...finds.nights.flatMap(({ recordings, scorings }) => [...recordings, ...scorings]),
  ];
  if (inputs.flat().some((path) => resolve(path) === resolve(out))) {
    throw new InputError("usage", `${out} is one of the files that were read. Write the table somewhere else.`);
  }
}

/** Finds the nights, reading only headers and scorings. With `out`, it writes them as a table of nights. */
export async function scanNights(search: Search, out?: string): Promise<Scan> {
  const finds = await findNights(search, new Sidecars());
  const unused = finds.unused.filter(({ file }) => out === undefined || resolve(file) !== resolve(out));
  const scan = scanOf({ ...finds, unused });
  if (out === undefined || scan.nights.length === 0) return scan;
  await checkReplaceable(out, search, finds);
  const { nightsCsv } = await import("@sleepgate/nights/write");
  const fromTable = (path: string): string => relative(dirname(out), path).replaceAll(sep, "/");
  const rows = finds.nights
    .filter(({ fault }) => !fault)
    .map((night) => ({
      ...night,
      recordings: night.recordings.map(fromTable),
      scorings: night.scorings.map(fromTable),
    }));
  await writeAtomically(out, nightsCsv(rows));
  return scan;
}
