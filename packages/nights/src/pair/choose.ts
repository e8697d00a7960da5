// Which of the files that are named after a night make its scoring. Their contents say which are rivals.
import { baseNameOf, type Holdings } from "@sleepgate/scoring";
import { hasScoringEnding } from "../names.ts";
import type { Documents } from "./documents.ts";
import { closeness } from "./namesakes.ts";
import type { Offer, Subject } from "./offers.ts";

export interface Candidate extends Offer {
  /** Null where that is not known: it has no rival and was not read through, or it cannot be read. */
  holds: Holdings | null;
}

export interface Choice {
  chosen: Candidate[];
  /** Each with the file that was taken in its place. */
  passedOver: [Candidate, Candidate][];
  /** Nothing says which of these is the night's, so it has none. */
  tied: Candidate[];
}

/** Where a night has several scorings, the one that says most comes first. */
const FORMATS = [/nsrr\.xml$/i, /\.[xr]ml$/i, /\.[eb]df$/i, /\.annot$/i, /\.[ct]sv$/i, /aasm.*\.txt$/i, /\.txt$/i, /./];
const rankOf = ({ path }: Offer): number => FORMATS.findIndex((pattern) => pattern.test(baseNameOf(path)));

/** A file with the night's name and a usual ending is meant to be its scoring. If it cannot be read, the night fails. */
export const isMeantAsScoring = ({ path, isPlain }: Offer): boolean => isPlain && hasScoringEnding(path);

/** The offers that are scorings. */
export async function candidatesAmong(offers: Offer[], documents: Documents): Promise<Candidate[]> {
  const [only] = offers;
  if (offers.length === 1 && isMeantAsScoring(only) && (await documents.beginsAsScoring(only.path))) {
    return [{ ...only, holds: null }];
  }
  const candidates: Candidate[] = [];
  for (const offer of offers) {
    const survey = await documents.survey(offer.path);
    if (survey.verdict === "scoring") candidates.push({ ...offer, holds: survey.holds });
    else if (survey.verdict === "faulty" && isMeantAsScoring(offer)) candidates.push({ ...offer, holds: null });
    // Beside a scoring, labels that were not understood must be warned of: one may be an apnea.
    else if (survey.verdict === "empty" && isMeantAsScoring(offer)) candidates.push({ ...offer, holds: new Set() });
  }
  return candidates.some(({ holds }) => holds?.size !== 0) ? candidates : [];
}

/** Whether two files are two scorings of the same thing, as opposed to parts of one. */
export function areRivals(a: Candidate, b: Candidate, { partPaths }: Subject): boolean {
  if (a.namesake !== b.namesake && partPaths.includes(a.namesake) && partPaths.includes(b.namesake)) return false;
  // A program's XML holds the whole night. Its lists for each part may overlap, and what they share counts once.
  const isWhole = [a, b].some(({ path }) => /\.[xr]ml$/i.test(path));
  if (a.part !== b.part && a.scorer === b.scorer && !isWhole) return false;
  if (!a.holds || !b.holds) return true;
  const isSameList = a.part === b.part && a.scorer === b.scorer && (a.holds.size === 0 || b.holds.size === 0);
  return isSameList || [...a.holds].some((kind) => kind !== "lights" && b.holds?.has(kind));
}

/** The best file for each part of the scoring. `rankOfScorer` is the same for every night. */
export function choose(candidates: Candidate[], subject: Subject, rankOfScorer: (scorer: string) => number): Choice {
  const compare = (a: Candidate, b: Candidate): number =>
    Number(a.holds?.size === 0) - Number(b.holds?.size === 0) ||
    rankOfScorer(a.scorer) - rankOfScorer(b.scorer) ||
    Number(b.namesake === subject.path) - Number(a.namesake === subject.path) ||
    rankOf(a) - rankOf(b) ||
    Math.sign(closeness(subject.path, b.path) - closeness(subject.path, a.path));
  const choice: Choice = { chosen: [], passedOver: [], tied: [] };
  for (const candidate of candidates.toSorted(compare)) {
    const better = choice.chosen.find((other) => areRivals(candidate, other, subject));
    const isTied = better && better.scorer === candidate.scorer && compare(better, candidate) === 0;
    if (isTied && candidate.holds?.size !== 0) return { chosen: [], passedOver: [], tied: candidates };
    if (better) choice.passedOver.push([candidate, better]);
    else choice.chosen.push(candidate);
  }
  return choice;
}
