// Which night each document would belong to, by its name and its folder, if it is a scoring.
import { Namesakes } from "./namesakes.ts";
import { PatientFolders } from "./patient-folders.ts";
import { type Reading, readingsOf, usualReadingOf } from "./scoring-names.ts";

/** A night, by the paths that a scoring may be named after. */
export interface Subject {
  /** Its recording's. For a night in parts, the one that the whole would have. */
  path: string;
  /** Those of its parts. */
  partPaths: string[];
}

export interface Offer extends Omit<Reading, "key"> {
  path: string;
  /** The recording that it is named after, or whose folder it is in. */
  namesake: string;
}

export interface Offers {
  /** For each night. */
  named: Offer[][];
  /** For each night that has a folder to itself: the documents there that no name explains. */
  nearby: string[][];
  /** Named after recordings in several folders, of which none is nearer. */
  shared: string[];
}

export function offersTo(subjects: Subject[], documents: string[]): Offers {
  const nightOf = new Map(
    subjects.flatMap(({ path, partPaths }, night) => [path, ...partPaths].map((each) => [each, night])),
  );
  const namesakes = new Namesakes([...nightOf.keys()]);
  const folders = new PatientFolders(subjects.map(({ path }) => path));
  const offers: Offers = { named: subjects.map(() => []), nearby: subjects.map(() => []), shared: [] };

  function offer(path: string, { key: _, ...reading }: Reading, owners: string[]): void {
    for (const namesake of owners) offers.named[nightOf.get(namesake) ?? 0].push({ ...reading, path, namesake });
  }

  for (const path of documents) {
    const usual = usualReadingOf(path);
    if (usual.part === "unused") continue;
    const reading = readingsOf(path).find(({ key }) => namesakes.has(key));
    const byFolderName = reading ? undefined : folders.ownerOfFolderName(usual.key);
    const owner = reading?.isPlain ? undefined : (folders.ownerOf(path, usual.key) ?? byFolderName);
    const nearest = reading && namesakes.nearest(reading.key, path);
    if (owner) offer(path, usual, [owner]);
    else if (reading && nearest) offer(path, reading, nearest);
    else if (reading) offers.shared.push(path);
    else offers.nearby[nightOf.get(folders.soleNeighbourOf(path) ?? "") ?? -1]?.push(path);
  }
  return offers;
}
