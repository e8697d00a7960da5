// A night that was saved in parts. Two people or two nights must never become one, so all the evidence must agree.
import { HIDDEN_DATE, secondsBetween } from "@sleepgate/edf-core";
import type { RecordingFacts } from "../identify.ts";
import { bareNameOf, compareNames, folderOf } from "../names.ts";
import { eveningOf, type Group, groupOfOne } from "./group.ts";

/**
 * "study[002]", "study_part2" and "study_2of3". Also "study (2)" and BIDS's "sub-1_run-2_eeg", but a `copy` may as well
 * be the next patient's export, and a `run` the next nap of a day.
 */
const MARKED_PART =
  /^(?<name>.+?)[-_. ]*(?:\[\d+\]|(?<copy>\(\d\d?\))|(?<=[-_. ])\d ?of ?\d|(?<!\p{L})(?:part|partie|parte|teil|seg|segment|chunk|split|(?<run>run))[-_. ]?(?:\d+|[a-z])(?: ?of ?\d+)?)(?<after>_i?eeg|[-_ ]psg)?$/iu;
/** "study_2", "study-b", "s7b" and "study_20240301_2300". */
const COUNTED_PART =
  /^(?<name>.+?)(?:[-_. ]+(?:\d{4}-?\d\d-?\d\d[-_. T]?\d\d[-.]?\d\d(?:[-.]?\d\d)?|\d{1,3}|[a-z])|(?<=\d)[a-z])$/i;
/** After one of these, a number counts people or their beds. */
const PERSON = /(?<!\p{L})(p|pt|pat|patient|s|sub|subj|subject|participant|person|id|case|control|nr|no|bed|room)$/iu;

/** The longest gap between parts, by how plainly the names say that they are parts. Nobody is wired up in 15 minutes. */
export const LONGEST_GAP_SECONDS = { marked: 4 * 3600, repeated: 3600, counted: 15 * 60, countedWithNoDate: 1 };
/** Headers give their starts to the second. */
export const ROUNDING_SECONDS = 1;
/** A recorder that runs on for longer has more than one night. */
const LONGEST_NIGHT_SECONDS = 18 * 3600;

interface Part {
  facts: RecordingFacts;
  /** The name without its counter. */
  name: string;
  mark: "marked" | "repeated" | "counted" | null;
}

export function partOf(facts: RecordingFacts): Part {
  const whole = bareNameOf(facts.path);
  const marked = MARKED_PART.exec(whole)?.groups;
  if (marked) {
    const isRepeated = marked.copy ?? marked.run;
    return { facts, name: marked.name + (marked.after ?? ""), mark: isRepeated ? "repeated" : "marked" };
  }
  const name = COUNTED_PART.exec(whole)?.groups?.name;
  return name && !PERSON.test(name) ? { facts, name, mark: "counted" } : { facts, name: whole, mark: null };
}

const isDated = ({ start }: RecordingFacts): boolean => start.date !== null && start.date !== HIDDEN_DATE;

/** The time between the end of one recording and the start of another, or null if either has no start. */
export function gapBetween(first: RecordingFacts, second: RecordingFacts): number | null {
  if (first.start.seconds === null || second.start.seconds === null) return null;
  return secondsBetween(first.start, second.start) - first.durationSeconds;
}

function follows(previous: Part, next: Part): boolean {
  const gapSeconds = gapBetween(previous.facts, next.facts);
  if (next.mark === null || gapSeconds === null) return false;
  const hasDates = isDated(previous.facts) && isDated(next.facts);
  const evidence = next.mark === "counted" && !hasDates ? "countedWithNoDate" : next.mark;
  return gapSeconds >= -ROUNDING_SECONDS && gapSeconds <= LONGEST_GAP_SECONDS[evidence];
}

function chainsOf(relatives: Part[]): Part[][] {
  const chains: Part[][] = [];
  const inOrder = relatives.toSorted((a, b) => compareNames(bareNameOf(a.facts.path), bareNameOf(b.facts.path)));
  for (const part of inOrder) {
    const chain = chains.at(-1);
    if (chain && follows(chain[chain.length - 1], part)) chain.push(part);
    else chains.push([part]);
  }
  return chains;
}

function nightsOf(chain: Part[]): Part[][] {
  const seconds = chain.reduce(
    (sum, { facts }, at) => sum + facts.durationSeconds + (at > 0 ? (gapBetween(chain[at - 1].facts, facts) ?? 0) : 0),
    0,
  );
  if (seconds <= LONGEST_NIGHT_SECONDS) return [chain];
  return [...Map.groupBy(chain, ({ facts }) => (isDated(facts) ? eveningOf(facts.start) : facts.path)).values()];
}

function groupOf(parts: Part[]): Group {
  const recordings = parts.map(({ facts }) => facts);
  if (parts.length === 1) return groupOfOne(recordings[0]);
  const joinedBecause = "they have the same signals and patient, are numbered alike, and follow one another in time";
  return { name: parts[0].name, recordings, joinedBecause };
}

/** Joins files of one folder, patient and montage whose names differ only in a counter, and whose times follow on. */
export function groupParts(recordings: RecordingFacts[]): Group[] {
  const families = Map.groupBy(recordings.map(partOf), ({ facts, name }) =>
    [folderOf(facts.path), name.toLowerCase(), facts.patient, facts.montage].join("\0"),
  );
  return [...families.values()].flatMap(chainsOf).flatMap(nightsOf).map(groupOf);
}
