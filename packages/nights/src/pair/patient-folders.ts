import { baseNameOf, foldersOf } from "@sleepgate/scoring";
import { nightKeyOf, stemOf } from "../names.ts";

/** A folder named for what it holds, and not for whom. */
const KIND_OF_FILE =
  /^(edfs?|psg|eeg|raw|data|signals?|recordings?|txt|ascii|labels?|events?|exports?|stag(es|ing)|hypnograms?|scor(es|ings?)|annotations?|(.*[-_ ])?analys[ei]\w*( data)?)$/i;
const DATE = /\d{1,4}[-._]\d\d?[-._]\d{2,4}/;

/** The folder of the patient or night that a file is in. */
function homeOf(path: string): string[] {
  const folders = foldersOf(path);
  return folders.slice(0, folders.findLastIndex((folder) => !KIND_OF_FILE.test(folder)) + 1);
}

const homeNameOf = (path: string): string => nightKeyOf(homeOf(path).at(-1) ?? "");
const numbersIn = (name: string): number[] => (name.replace(DATE, "").match(/\d+/g) ?? []).map(Number);

/** Finds the recording of a scoring file whose name does not, in layouts with a folder for each patient. */
export class PatientFolders {
  readonly #byHome: Map<string, string[]>;
  readonly #byHomeName: Map<string, string[]>;
  readonly #byName: Map<string, string[]>;

  constructor(recordings: string[]) {
    this.#byHome = Map.groupBy(recordings, (path) => homeOf(path).join("/"));
    this.#byHomeName = Map.groupBy(recordings, homeNameOf);
    this.#byName = Map.groupBy(recordings, (path) => nightKeyOf(stemOf(path)));
  }

  /** For a file whose name has no more than its kind, a date or its folder's name. */
  ownerOf(scoring: string, key: string): string | undefined {
    const homeName = homeNameOf(scoring);
    if (key.replace(DATE, "") !== "" && key !== homeName) return undefined;
    const owners =
      this.#byHome.get(homeOf(scoring).join("/")) ?? this.#byName.get(homeName) ?? this.#byHomeName.get(homeName);
    return owners?.length === 1 ? owners[0] : undefined;
  }

  /** For a file that is named after a patient's folder and kept elsewhere, as scorings/s10.txt is for s10/night.edf. */
  ownerOfFolderName(key: string): string | undefined {
    const owners = /\d/.test(key) ? this.#byHomeName.get(key) : undefined;
    if (owners?.length !== 1) return undefined;
    // Of s10/night2.edf, the file could be the first night's.
    return numbersIn(stemOf(owners[0])).length === 0 ? owners[0] : undefined;
  }

  /** The one recording in a file's folder, unless the numbers in their names say that they are different nights. */
  soleNeighbourOf(path: string): string | undefined {
    const neighbours = this.#byHome.get(homeOf(path).join("/"));
    if (neighbours?.length !== 1) return undefined;
    const [recording] = neighbours;
    const own = numbersIn(baseNameOf(recording));
    const isAnother = own.length > 0 && numbersIn(baseNameOf(path)).some((number) => !own.includes(number));
    return isAnother ? undefined : recording;
  }
}
