import { baseNameOf } from "@sleepgate/scoring";

const RECORDING = /\.(edf|bdf|rec)(\.gz)?$/i;
const TEXT_OR_WORKBOOK = /(\.[eb]df)?\.(xml|rml|e?annot|sta|csv|tsv|txt|xlsx?)$/i;
/** These hold other things too, and count only with a word such as "hypnogram" in their names. */
const WORDED_ONLY = /\.(edf|bdf|json)$/i;

/** The words that programs and labs add to a night's name, by the part of the scoring that such a file holds. */
const WORDS: Record<string, string> = {
  whole: "nsrr|profusion|(?:sleep.?)?scoring|scores?|annotations?|remlogic|noxturnal|wonambi",
  stages:
    "hypnogramm?e?(?:.?aasm|.?r&k)?|hypno(?:.?\\d+s)?|(?:sleep.?)?(?:stages?|staging)|sleep.?profile|schlaf.?profil",
  breathing: "flow.?events|respevt|resp(?:iratory)?.?events",
  arousals: "(?:classification.?|klassifizierte.?)?arousals?",
  oxygen: "spo2.?events",
  legs: "plm.?events",
  position: "(?:body.?)?position|k(?:ö|oe?)rperlage",
  markers: "(?:user.?)?markers?",
  // DOMINO's other lists, such as "Snore Events", hold nothing that a figure needs.
  unused:
    "(?:snore|schnarchen|cardiac|kardio|effort.*|phase.*).?events|autonom\\w+.?arousals?|sleep.?profile.?reliability",
  events: "event.?grid|events?",
};
const SEPARATOR = "[-_. ]+";
const PATTERNS = ["unused", ...Object.keys(WORDS)].map((part) => ({
  part,
  last: new RegExp(`(?:^|${SEPARATOR})(?:${WORDS[part]})$`),
  first: new RegExp(`^(?:${WORDS[part]})${SEPARATOR}`),
}));
/** A recording may well be called "night_position.edf" or "events_night.edf", so fewer words make a scoring of an EDF. */
const EDF_WORDS = /(^|[-_. ])(nsrr|profusion|hypno(gram)?|(sleep)?scoring|annotations?|events|stages|staging)\.\w+$/i;

export function isScoringName(path: string): boolean {
  const name = baseNameOf(path);
  return TEXT_OR_WORKBOOK.test(name) || (WORDED_ONLY.test(name) && EDF_WORDS.test(name));
}

export const isRecordingName = (path: string): boolean => RECORDING.test(path) && !isScoringName(path);

/** A file's name without its folders and its recording's extension. */
export const stemOf = (path: string): string => baseNameOf(path).replace(RECORDING, "");

/** What the names of a recording and of its scorings have in common. */
export function nightKeyOf(stem: string): string {
  return (
    stem
      .normalize("NFC")
      .toLowerCase()
      .replace(/([-_. ](psg|i?eeg))+$/, "")
      // BIDS data sets file a scoring as an acquisition of its own.
      .replace(/_acq-(psg|scoring\d*)?(?=_|$)|_acq$/, "")
      // Sleep-EDF's eighth letter is 0 for the recording, and the scorer's initial for the hypnogram.
      .replace(/^(s[ct]\d{4}[a-z])[a-z\d]$/, "$1")
  );
}

export interface ScoringName {
  /** Empty where the name says only what the file holds, as "Sleep profile.txt" does. */
  key: string;
  /** Which part of the scoring it holds. A night takes one file for each. */
  part: string;
}

export function parseScoringName(path: string): ScoringName {
  const stem = baseNameOf(path).normalize("NFC").toLowerCase().replace(TEXT_OR_WORKBOOK, "").replace(WORDED_ONLY, "");
  for (const side of ["last", "first"] as const) {
    const pattern = PATTERNS.find((candidate) => candidate[side].test(stem));
    if (pattern) return { key: nightKeyOf(stem.replace(pattern[side], "")), part: pattern.part };
  }
  return { key: nightKeyOf(stem), part: "whole" };
}
