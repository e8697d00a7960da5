// What a recording's name says: only which night it belongs to.
import { baseNameOf, foldersOf } from "@sleepgate/scoring";

const RECORDING_ENDING = /\.(edf|bdf|rec)(\.gz)?$|\.([eb]dfz|hea|vhdr|gdf)$/i;
const SCORING_ENDING = /\.(xml|rml|e?annot|sta|csv|tsv|txt|xlsx?|[eb]df|arousal|st)$/i;

/** Whether a file is meant to be a recording, so that it is a fault if it is none. */
export const isNamedAsRecording = (path: string): boolean => RECORDING_ENDING.test(path);

/** Whether a file ends as scorings usually do. Only its content says that it is one. */
export const hasScoringEnding = (path: string): boolean => SCORING_ENDING.test(path);

/** A file's name without its folders and its recording's extension. */
export const stemOf = (path: string): string => baseNameOf(path).replace(RECORDING_ENDING, "");

/** A file's name without its folders and its extension, whatever that is. "night.edf.xml" has two. */
export const bareNameOf = (path: string): string =>
  baseNameOf(path).replace(/(\.[eb]df)?\.(?=\w*[a-z])\w{1,7}(\.gz)?$/i, "");

export const folderOf = (path: string): string => foldersOf(path).join("/");

/** As a person would sort them: night2 comes before night10. */
export const { compare: compareNames } = new Intl.Collator("en", { numeric: true });

/** What the names of a recording and of its scorings have in common. */
export function nightKeyOf(stem: string): string {
  return (
    stem
      .normalize("NFC")
      .toLowerCase()
      .replace(/([-_. ](psg|i?eeg|nsrr))+$/, "")
      // BIDS data sets file a scoring as an acquisition of its own.
      .replace(/_acq-(psg|scoring\d*)?(?=_|$)|_acq$/, "")
      // Sleep-EDF's eighth letter is 0 for the recording, and the scorer's initial for the hypnogram.
      .replace(/^(s[ct]\d{4}[a-z])[a-z\d]$/, "$1")
  );
}

/** Names for results folders. A name that is taken, in any case, gets -2, -3 and so on. */
export function uniqueNames(names: string[]): string[] {
  const taken = new Set<string>();
  const counts = new Map<string, number>();
  return names.map((given) => {
    const name = given.replace(/^\.+/, "") || "night";
    let count = counts.get(name.toLowerCase()) ?? 1;
    const numbered = (): string => (count === 1 ? name : `${name}-${count}`);
    while (taken.has(numbered().toLowerCase())) count++;
    counts.set(name.toLowerCase(), count);
    taken.add(numbered().toLowerCase());
    return numbered();
  });
}
