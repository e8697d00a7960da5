import { baseNameOf, foldersOf } from "./paths.ts";

/** "sub-01_task-sleep_events.tsv" has the parts "sub-01", "task-sleep" and "events". */
const partsOf = (path: string): string[] =>
  baseNameOf(path)
    .toLowerCase()
    .replace(/\.\w+$/, "")
    .split("_");

export const isSidecarName = (path: string): boolean => /(^|_)events\.json$/i.test(baseNameOf(path));

/**
 * The sidecars that describe a BIDS table, the most general first. By BIDS's rule of inheritance, one applies if its
 * name has no entity that the table's lacks.
 */
export function sidecarsOf<File extends { name: string }>(table: string, sidecars: File[]): File[] {
  const parts = [...partsOf(table), "events"];
  const depthOf = ({ name }: File): number => foldersOf(name).length;
  return sidecars
    .filter(({ name }) => isSidecarName(name) && partsOf(name).every((part) => parts.includes(part)))
    .sort((a, b) => depthOf(a) - depthOf(b) || partsOf(a.name).length - partsOf(b.name).length);
}
