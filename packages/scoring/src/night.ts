import { InputError, shiftStart, type Timeline } from "@sleepgate/edf-core";
import type { Scoring, Span } from "@sleepgate/schemas";
import { decodeText } from "@sleepgate/tables";
import { alignScoring, extentOf, shifted } from "./align.ts";
import { completeScoring } from "./annotations.ts";
import { isEmpty } from "./assemble.ts";
import { labelsError, tally, type UnknownLabel } from "./errors.ts";
import { type Labels, relabeller } from "./labels.ts";
import { checkLimits } from "./limits.ts";
import type { RecordingTime } from "./marks.ts";
import { mergeScorings } from "./merge.ts";
import type { ScoringOptions } from "./options.ts";
import { readParts, type ScoringPart } from "./read.ts";
import { isSidecarName, sidecarsOf } from "./sidecars.ts";
import { toEndOfRecording } from "./stages/change-log.ts";
import { isKnownStart } from "./time/day.ts";

export interface NamedFile {
  /** Its path, or its name. Errors begin with it. */
  name: string;
  bytes: Uint8Array;
  /** For the scoring of one of a night's several recordings: where that lies in the night. */
  within?: Span;
}

/** A night's scoring, and what it was made from. */
export interface NightScoring extends Pick<ScoringPart, "format" | "program" | "start" | "hasClockTimes"> {
  /** On the recording's clock. Without a recording, it counts from `start`. */
  scoring: Scoring;
  /** The names of the files that hold no scoring, and are no program's export. */
  unread: string[];
  unknownLabels: UnknownLabel[];
}

const NOTHING_FOUND = "No sleep stages or events were found.";
const FORMATS = "Give a sleep program's export, EDF+ annotations, a table of onsets and labels, or one stage a line.";
const LABELS_REMEDY =
  "Its labels were not understood: `sleepgate scoring` lists them, and --labels says what they mean.";

export function notScoring(name: string, unknownLabels: string[] = []): InputError {
  const message = `${name && `${name}: `}${NOTHING_FOUND} ${unknownLabels.length > 0 ? LABELS_REMEDY : FORMATS}`;
  return labelsError("not-scoring", message, unknownLabels);
}

export async function partsOf(
  { name, bytes }: NamedFile,
  sidecars: NamedFile[],
  options: ScoringOptions,
  recording?: RecordingTime,
): Promise<ScoringPart[]> {
  const texts = sidecarsOf(name, sidecars).map((sidecar) => decodeText(sidecar.bytes));
  try {
    const parts = await readParts(bytes, options, { name, sidecars: texts, recording });
    for (const { scoring } of parts) checkLimits(scoring);
    return parts;
  } catch (error) {
    if (error instanceof InputError && name) error.message = `${name}: ${error.message}`;
    throw error;
  }
}

function closed({ isOpenEnded }: ScoringPart, aligned: Scoring, recording?: RecordingTime): Scoring {
  return isOpenEnded && recording ? toEndOfRecording(aligned, recording.duration) : aligned;
}

/** A file that scores one of the night's recordings counts from that one's start, and is moved onto the night's clock. */
async function partsWithin(
  file: NamedFile,
  sidecars: NamedFile[],
  options: ScoringOptions,
  night?: RecordingTime,
): Promise<ScoringPart[]> {
  if (!file.within || !night) return partsOf(file, sidecars, options, night);
  const { onset, duration } = file.within;
  const own = { ...night, start: shiftStart(night.start, onset), duration };
  return (await partsOf(file, sidecars, options, own)).map((part) => {
    const scoring = closed(part, alignScoring(part, own.start, duration).scoring, own);
    return { ...part, scoring: shifted(scoring, onset), start: null, isOpenEnded: false };
  });
}

/** With no recording, or none with a start time, the files still share a clock: that of the one with the stages. */
function onOneClock(parts: ScoringPart[], lead: ScoringPart, recording?: RecordingTime): Scoring[] {
  if (recording && isKnownStart(recording.start)) {
    return parts.map((part) => alignScoring(part, recording.start, recording.duration).scoring);
  }
  const start = lead.start ?? parts.find((part) => part.start)?.start;
  const { onset, duration } = extentOf(lead.scoring);
  return parts.map((part) => {
    if (part.start !== start) return start ? alignScoring(part, start, onset + duration).scoring : part.scoring;
    return recording ? alignScoring(part, recording.start).scoring : part.scoring;
  });
}

/**
 * Reads the files of one night's scoring, in any of the known layouts, with any BIDS sidecars among them. The recording
 * settles their dates and epochs. It throws if they hold nothing.
 *
 * @example
 * const { scoring } = await readScorings([profile, flowEvents], {}, await edf.timeline());
 */
export async function readScorings(
  files: NamedFile[],
  options: ScoringOptions = {},
  recording?: RecordingTime,
): Promise<NightScoring> {
  const sidecars = files.filter(({ name, bytes }) => isSidecarName(name) && /^\s*\{/.test(decodeText(bytes)));
  const scorings = files.filter((file) => !sidecars.includes(file));
  const parts: ScoringPart[] = [];
  const unread: string[] = [];
  for (const file of scorings) {
    const own = await partsWithin(file, sidecars, options, recording);
    // A program's list of events may rightly be empty, and unknown labels are to be warned of.
    const kept = own.filter((part) => part.program || !isEmpty(part.scoring) || part.unknownLabels.length > 0);
    if (kept.length === 0) unread.push(file.name);
    parts.push(...kept);
  }
  const unknownLabels = parts.flatMap((part) => part.unknownLabels);
  const lead = parts.find(({ scoring }) => scoring.stages.length > 0) ?? parts.find(({ scoring }) => !isEmpty(scoring));
  if (!lead) throw notScoring((scorings[0] ?? files[0])?.name ?? "", unknownLabels);
  const { format, program, start, hasClockTimes } = lead;
  const aligned = onOneClock(parts, lead, recording).map((each, at) => closed(parts[at], each, recording));
  const scoring = checkLimits(mergeScorings(aligned));
  return { format, program, start, hasClockTimes, scoring, unread, unknownLabels: tally(unknownLabels) };
}

/** Reads one file with no recording beside it. `alignScoring` moves the result onto one. */
export function readScoring(bytes: Uint8Array, options: ScoringOptions = {}): Promise<NightScoring> {
  return readScorings([{ name: "", bytes }], options);
}

/** An analysis knows nothing of a lab's words, so what they make of the recording's own annotations is added here. */
export function withLabelledAnnotations(
  given: Scoring | undefined,
  { annotations }: Pick<Timeline, "annotations">,
  labels: Labels | undefined,
): Scoring | undefined {
  const relabel = relabeller(labels);
  const relabelled = annotations.map((annotation) => ({ ...annotation, text: relabel(annotation.text) }));
  if (relabelled.every(({ text }, i) => text === annotations[i].text)) return given;
  const nothing: Scoring = { version: 1, stages: [], events: [], lightsOff: null, lightsOn: null };
  return checkLimits({ ...(completeScoring(given, relabelled) ?? nothing), complete: true });
}
