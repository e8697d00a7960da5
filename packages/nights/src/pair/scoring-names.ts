// What a scoring's name says: its night, and perhaps which part of the scoring it is, and whose.
import { foldersOf } from "@sleepgate/scoring";
import { bareNameOf, nightKeyOf } from "../names.ts";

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
const SCORER = /^(scorer|rater|expert|reader|tech|annotator|consensus|auto(matic)?|manual)[-_. ]?\w{0,2}$/i;
/** What a name adds to its night's may be a scorer's number, but no id, date or visit. */
const ANOTHER_NIGHT = /[1-9]\d|\d{3}|(^|[-_. ])(night|visit|v|ses|session|day|nap|run|part)[-_. ]?\d|follow.?up/;

/** As the viewer names a corrected scoring. A browser numbers a second download of it. */
const CORRECTED = /^(.+)-corrected-(\d{8}-\d{6})( ?\(\d+\))?$/;

/** One way to read a scoring's name. */
export interface Reading {
  /** The night's name, as `nightKeyOf` gives it. Empty where a name says only what the file holds. */
  key: string;
  /** Which part of the scoring it says that it is. */
  part: string;
  /** What else it adds, which may say whose scoring it is. */
  scorer: string;
  /** Nothing in it is left unexplained. */
  isPlain: boolean;
  /** When the viewer saved it, as text that sorts by time. */
  savedAt?: string;
}

const nameOf = (path: string): string => bareNameOf(path).normalize("NFC").toLowerCase();

function withoutKnownWord(name: string): { rest: string; part: string } {
  for (const side of ["last", "first"] as const) {
    const pattern = PATTERNS.find((candidate) => candidate[side].test(name));
    if (pattern) return { rest: name.replace(pattern[side], ""), part: pattern.part };
  }
  return { rest: name, part: "whole" };
}

/** Some data sets keep each scorer's files in a folder of their own. */
function scorerFolderOf(path: string): string {
  return (
    foldersOf(path)
      .slice(-2)
      .find((folder) => SCORER.test(folder))
      ?.toLowerCase() ?? ""
  );
}

/** The name as a night's with at most one of the usual words, as in "Sleep profile - p7.txt" and "p7_stages.csv". */
export function usualReadingOf(path: string): Reading {
  const { rest, part } = withoutKnownWord(nameOf(path));
  if (SCORER.test(rest)) return { key: "", part, scorer: rest, isPlain: false };
  return { key: nightKeyOf(rest), part, scorer: scorerFolderOf(path), isPlain: true };
}

/** Each run of the name's words as the night's, the longest first. A run that does not begin it must look like an id. */
function looseReadingsOf(path: string): Reading[] {
  const name = nameOf(path);
  const words = [...name.matchAll(/[^-_. ]+/g)];
  const readings = words.flatMap((first, at) =>
    words.slice(at).flatMap((last) => {
      const end = last.index + last[0].length;
      const run = name.slice(first.index, end);
      const added = `${name.slice(0, first.index)} ${name.slice(end)}`.replace(/^[-_. ]+|[-_. ]+$/g, "");
      if (!added || ANOTHER_NIGHT.test(added) || (at > 0 && !/\p{L}.*\d|\d{3}/u.test(run))) return [];
      const { rest, part } = withoutKnownWord(added);
      return { key: nightKeyOf(run), part, scorer: rest || scorerFolderOf(path), isPlain: false };
    }),
  );
  return readings.sort((a, b) => b.key.length - a.key.length);
}

/** Every way to read a scoring's name, the surest first. */
export function* readingsOf(path: string): Generator<Reading> {
  const [, night, savedAt] = CORRECTED.exec(nameOf(path)) ?? [];
  if (night) yield { key: nightKeyOf(night), part: "whole", scorer: "", isPlain: true, savedAt };
  // A usual word may belong to the night's own name, as in "score_01.edf" and "score_01.xml".
  yield { key: nightKeyOf(nameOf(path)), part: "whole", scorer: scorerFolderOf(path), isPlain: true };
  yield usualReadingOf(path);
  yield* looseReadingsOf(path);
}
