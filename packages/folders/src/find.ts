// The nights of a run, however they were given.
import { resolve } from "node:path";
import { explainFileError, parseFile } from "@sleepgate/analysis/files";
import { InputError } from "@sleepgate/edf-core";
import { matchPeople, type PeopleTable, readPeople, subjectIn } from "@sleepgate/nights";
import { isFolder } from "./files.ts";
import type { Finds, Found } from "./found.ts";
import { nightsInFolders } from "./from-folders.ts";
import { nightsInTable, tableAt } from "./from-table.ts";
import { checkScoringChoices } from "./scorings.ts";
import type { Search } from "./search.ts";
import type { Sidecars } from "./sidecars.ts";

/** One recording, as opposed to a folder, a table of nights or several paths. */
export async function isOneRecording([path, ...others]: string[]): Promise<boolean> {
  return others.length === 0 && !(await isFolder(path)) && !(await tableAt(path));
}

/** What a table of nights says of a night comes before its row of the demographics. */
function withPeople(finds: Finds, table: PeopleTable, path: string, idColumn?: string): Finds {
  const readable = finds.nights.filter(({ fault }) => !fault);
  const named = readable.map(({ id, recordings }) => ({ id, path: resolve(recordings[0]) }));
  const { people, notes, warnings } = matchPeople(table, named, { idColumn });
  const rowOf = new Map(readable.map((night, at) => [night, people[at]]));
  const without: string[] = [];
  const nights = finds.nights.map((night): Found => {
    const row = rowOf.get(night);
    if (row?.status === "refused") return { ...night, refusal: row.error };
    if (row?.status === "found") {
      return { ...night, person: night.person ?? row.person, age: night.age ?? row.age, sex: night.sex ?? row.sex };
    }
    const ofOthers = row?.status === "other-visit" ? " Its person's rows are of other visits." : "";
    if (row) without.push(`${night.name} has no row in ${path}.${ofOthers}`);
    return night;
  });
  return {
    ...finds,
    nights,
    notes: [...finds.notes, ...notes.map((note) => `${path}: ${note}`)],
    warnings: [...finds.warnings, ...warnings.map(({ message }) => `${path}: ${message}`), ...without],
  };
}

function onlyNight(finds: Finds, id: string): Finds {
  const nights = finds.nights.filter((night) => night.id.toLowerCase() === id.toLowerCase());
  if (nights.length > 0) return { ...finds, nights };
  throw new InputError("no-such-night", `There is no night "${id}". \`sleepgate scan\` lists the nights of a folder.`);
}

/** The nights that a search's paths name, hold or list, with their scorings, ages and sexes. There may be none. */
export async function findNights(search: Search, sidecars: Sidecars): Promise<Finds> {
  const { paths, demographics, idColumn, night } = search;
  await checkScoringChoices(search.scorings);
  if (idColumn !== undefined && demographics === undefined) {
    throw new InputError("usage", "--id-column names a column of the demographics. Give --demographics too.");
  }
  const people = demographics === undefined ? undefined : await parseFile(demographics, readPeople);
  const table = paths.length === 1 ? await tableAt(paths[0]) : null;
  let finds = table
    ? await nightsInTable(paths[0], table, search.scorings.scoring)
    : await nightsInFolders(search, search.isOneNight || (await isOneRecording(paths)), sidecars, people);
  try {
    if (people && demographics) finds = withPeople(finds, people, demographics, idColumn);
  } catch (error) {
    throw explainFileError(demographics ?? "", error);
  }
  // BIDS has the person in every name.
  for (const each of table ? [] : finds.nights) each.person ??= subjectIn(each.name);
  return night === undefined ? finds : onlyNight(finds, night);
}

export function checkAnyFound({ nights, unused }: Finds, paths: string[]): void {
  if (nights.length > 0) return;
  const remedy = unused.length > 0 ? "`sleepgate scan` says what each file there is." : "Check the path.";
  throw new InputError("no-recordings", `${paths.join(", ")}: no recording was found. ${remedy}`);
}
