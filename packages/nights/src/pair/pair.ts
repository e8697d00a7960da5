import { isSidecarName } from "@sleepgate/scoring";
import { mapSomeAtOnce } from "../at-once.ts";
import { NEITHER } from "../identify.ts";
import { compareNames } from "../names.ts";
import type { StudyFile, UnusedFile } from "../night.ts";
import { type Choice, candidatesAmong, choose, isMeantAsScoring } from "./choose.ts";
import { Documents, type ReadingOptions } from "./documents.ts";
import { type Offer, offersTo, type Subject } from "./offers.ts";
import { describeScorer, describeScorers, markedByFolders, rankScorers } from "./scorers.ts";

export interface PairOptions extends ReadingOptions {
  /** How a message names a file. By default with its whole path. */
  nameOf?(path: string): string;
}

export interface Pairs {
  /** For each night, the files of its scoring. */
  scorings: string[][];
  unused: UnusedFile[];
  /** What was guessed, or left undone for want of a good guess. */
  warnings: string[];
}

/** What is found out night by night, and told at the end. */
interface Account {
  documents: Documents;
  nameOf(path: string): string;
  /** Why a scoring was not used, where it is more than that no night has its name. */
  reasons: Map<string, string>;
  warnings: string[];
}

function tellOfTie(paths: string[], subject: Subject, { nameOf, reasons, warnings }: Account): void {
  const message = `${paths.map(nameOf).join(" or ")} could be its scoring, so none was used.`;
  warnings.push(`${nameOf(subject.path)}: ${message}`);
  for (const path of paths)
    reasons.set(path, `It is one of several that could be the scoring of ${nameOf(subject.path)}.`);
}

function tellOfChoice(
  { chosen, passedOver, tied }: Choice,
  subject: Subject,
  scorers: string[],
  account: Account,
): void {
  const { nameOf, reasons, warnings } = account;
  if (tied.length > 0)
    tellOfTie(
      tied.map(({ path }) => path),
      subject,
      account,
    );
  for (const [{ path, scorer }, better] of passedOver) {
    const what = scorer === better.scorer ? "The night's scoring" : "Another scorer's scoring of the night";
    reasons.set(path, `${what} is in ${nameOf(better.path)}, which was taken.`);
  }
  const standIn = chosen.find(({ scorer }) => scorers.includes(scorer));
  if (
    standIn &&
    !chosen.some(({ scorer }) => scorer === scorers[0]) &&
    passedOver.every(([{ scorer }]) => scorer !== scorers[0])
  ) {
    warnings.push(
      `${nameOf(subject.path)} has no scoring by ${describeScorer(scorers[0])}, so another scorer's was used: ${nameOf(standIn.path)}.`,
    );
  }
}

/** A scoring that the viewer saved is the whole of the night's, so the latest takes the place of every other file. */
function afterCorrections(offers: Offer[], subject: Subject, { nameOf, reasons, warnings }: Account): Offer[] {
  const [latest] = offers
    .filter(({ savedAt }) => savedAt)
    .sort((a, b) => compareNames(b.savedAt ?? "", a.savedAt ?? "") || compareNames(b.path, a.path));
  if (!latest) return offers;
  for (const { path } of offers)
    reasons.set(path, `The night was last corrected in ${nameOf(latest.path)}, which was taken.`);
  if (offers.some(({ savedAt }) => savedAt !== latest.savedAt)) {
    warnings.push(
      `${nameOf(subject.path)}: its latest correction, ${nameOf(latest.path)}, was used in place of its other scorings.`,
    );
  }
  return [latest];
}

/** The scoring among the files in a recording's own folder, unless two of them score the same thing. */
async function soleScoringAmong(nearby: string[], subject: Subject, account: Account): Promise<string[]> {
  const { documents, nameOf, warnings } = account;
  const scorings: string[] = [];
  const kinds: string[] = [];
  for (const path of nearby) {
    const survey = await documents.survey(path);
    if (survey.verdict !== "scoring") continue;
    scorings.push(path);
    kinds.push(...survey.holds);
  }
  if (new Set(kinds).size < kinds.length) {
    tellOfTie(scorings, subject, account);
    return [];
  }
  const used = scorings.map(nameOf).join(" with ");
  if (used)
    warnings.push(`${nameOf(subject.path)}: no scoring has its name, so ${used} was used, the only one in its folder.`);
  return scorings;
}

/** A night that is left unscored beside a file that seems meant for it may be in a layout or in words that we lack. */
async function tellOfUnread(
  offers: Offer[],
  nearby: string[],
  { documents, nameOf, warnings }: Account,
): Promise<void> {
  const meant = offers.filter(isMeantAsScoring).map(({ path }) => path);
  for (const path of [...meant, ...nearby]) {
    const { verdict } = await documents.survey(path);
    const isWorthSaying = meant.includes(path)
      ? verdict !== "scoring"
      : verdict === "faulty" && /\.(xml|rml|txt|csv)$/i.test(path);
    if (isWorthSaying) warnings.push(`${nameOf(path)} was not used. ${await documents.whyUnused(path, "")}`);
  }
}

/** Gives each night the files of its scoring. Names say which night a file belongs to, and contents what it is. */
export async function pairScorings(subjects: Subject[], files: StudyFile[], options: PairOptions = {}): Promise<Pairs> {
  const { nameOf = (path: string): string => path } = options;
  const documents = new Documents(files, options);
  const account: Account = { documents, nameOf, reasons: new Map(), warnings: [] };
  const paths = files.map(({ path }) => path);
  const { named, nearby, shared } = offersTo(
    subjects,
    paths.filter((path) => !isSidecarName(path)),
  );
  const current = named.map((offers, night) => afterCorrections(offers, subjects[night], account));
  const unmarked = await mapSomeAtOnce(current, (offers) => candidatesAmong(offers, documents));
  const candidates = markedByFolders(unmarked, subjects);
  const scorers = rankScorers(candidates, subjects);
  if (scorers.length > 1) account.warnings.push(describeScorers(scorers));
  // A file with no mark comes first, and a mark that has no rival anywhere says which part it is and not whose.
  const rankOfScorer = (scorer: string): number => (scorer ? 1 + [...scorers, scorer].indexOf(scorer) : 0);

  const scorings: string[][] = [];
  for (const [night, subject] of subjects.entries()) {
    const choice = choose(candidates[night], subject, rankOfScorer);
    tellOfChoice(choice, subject, scorers, account);
    const hasNone = candidates[night].length === 0;
    scorings.push(
      hasNone ? await soleScoringAmong(nearby[night], subject, account) : choice.chosen.map(({ path }) => path),
    );
    if (hasNone && scorings[night].length === 0) await tellOfUnread(named[night], nearby[night], account);
  }

  const SHARED = "Recordings in several folders have its name, and none is nearer to it.";
  for (const path of shared) account.reasons.set(path, SHARED);
  const used = new Set(scorings.flat());
  const meant = new Set(named.flatMap((offers) => offers.filter(isMeantAsScoring).map(({ path }) => path)));
  const unused = await mapSomeAtOnce(
    paths.filter((path) => !used.has(path)),
    async (file) => {
      const ifScoring = account.reasons.get(file) ?? "It is a scoring, but no recording has its name.";
      const reason = await documents.whyUnused(file, ifScoring);
      return { file, reason, mayBeScoring: reason !== NEITHER || meant.has(file) };
    },
  );
  const unowned = unused
    .filter(({ reason }) => reason === SHARED)
    .map(({ file }) => `${nameOf(file)} was not used. ${SHARED}`);
  return { scorings, unused, warnings: [...account.warnings, ...unowned] };
}
