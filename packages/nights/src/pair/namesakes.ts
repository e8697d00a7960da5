// The recordings that have a name, and which of them lie nearest to a file.
import { foldersOf } from "@sleepgate/scoring";
import { bareNameOf, folderOf, nightKeyOf } from "../names.ts";

/** Highest in the same folder; then by the folders that two paths start with; then by those that they share. */
export function closeness(a: string, b: string): number {
  if (folderOf(a) === folderOf(b)) return Number.MAX_SAFE_INTEGER;
  const first = foldersOf(a);
  const second = foldersOf(b);
  const parting = [...first, null].findIndex((folder, i) => folder !== second[i]);
  return 1000 * parting + first.slice(parting).filter((folder) => second.includes(folder, parting)).length;
}

/** Up to this many are compared one by one. Ten thousand that are all called psg.edf must first be narrowed down. */
const FEW = 16;

export class Namesakes {
  /** By name, by name and folder, and by name and the name of any folder above. */
  readonly #paths = new Map<string, string[]>();

  constructor(recordings: string[]) {
    for (const path of recordings) {
      const key = nightKeyOf(bareNameOf(path));
      const places = ["", `/${folderOf(path)}`, ...new Set(foldersOf(path).filter(Boolean))];
      for (const place of places.map((each) => `${key}\0${each}`)) {
        if (!this.#paths.get(place)?.push(path)) this.#paths.set(place, [path]);
      }
    }
  }

  has(key: string): boolean {
    return this.#paths.has(`${key}\0`);
  }

  /** Those of this name that are nearest to a file. Null if they lie in several folders, so that it could be any's. */
  nearest(key: string, file: string): string[] | null {
    const at = (place: string): string[] => this.#paths.get(`${key}\0${place}`) ?? [];
    const beside = at(`/${folderOf(file)}`);
    if (beside.length > 0) return beside;
    const lists = ["", ...foldersOf(file)].map(at).filter(({ length }) => length > 0 && length <= FEW);
    const candidates = [...new Set(lists.flat())];
    const best = Math.max(...candidates.map((path) => closeness(file, path)));
    const nearest = candidates.filter((path) => closeness(file, path) === best);
    return new Set(nearest.map(folderOf)).size === 1 ? nearest : null;
  }
}
