import { InputError, type Warning } from "../errors.ts";
import { condense } from "../header.ts";
import { formatPatient, formatRecording, parsePatient, parseRecording } from "../identity.ts";
import { Edf, openEdf } from "../reader.ts";
import { writableStart } from "../start.ts";
import type { Span } from "../timeline.ts";
import { type Draft, draftOf } from "../write/draft.ts";
import { draftSource } from "../write/writer.ts";
import { type Channel, channelsOf, hasOneRange, joinChannel, SLIVER_SECONDS } from "./channels.ts";
import { type Part, type PlacedPart, placeParts, spansOf } from "./place.ts";
import { segmentsOfParts } from "./segments.ts";

/** Several files as one recording. */
export interface JoinedEdf {
  /** Its bytes are those of one EDF+ or BDF+ file, and are made from the parts as they are read. */
  edf: Edf;
  /** Where each file lies in it, in the order in which they were given. */
  parts: Span[];
}

const FIELD_CHARACTERS = 80;

/** ResMed ends each record with its checksum, which says nothing of a record that is laid out anew. */
const isChecksum = ({ label }: { label: string }): boolean => /^crc16$/i.test(label);

async function partOf(edf: Edf, index: number): Promise<Part> {
  const name = `file ${index + 1}`;
  const draft = await draftOf(edf);
  const signals = draft.signals.filter((signal) => !isChecksum(signal));
  const { duration } = await edf.timeline();
  if (signals.length > 0 && duration > 0) {
    return { name, header: edf.header, draft: { ...draft, signals }, durationSeconds: duration };
  }
  throw new InputError("cannot-join", `There are no samples in ${name}. Leave it out, or give it as the scoring.`);
}

/** The first file's, in the form and within the years that an EDF+ header can hold. */
function identityOf({ patient, recording, start }: Draft): Pick<Draft, "patient" | "recording" | "start"> {
  const { date } = writableStart(start);
  return {
    patient: formatPatient(parsePatient(patient)).slice(0, FIELD_CHARACTERS),
    recording: formatRecording({ ...parseRecording(recording), startDate: date }).slice(0, FIELD_CHARACTERS),
    start: { ...start, date },
  };
}

function annotationsOf({ draft, onsetSeconds }: PlacedPart): Draft["annotations"] {
  return draft.annotations.map((annotation) => ({ ...annotation, onset: onsetSeconds + annotation.onset }));
}

function absenceWarnings(channels: Channel[], segments: Span[]): Warning[] {
  const secondsIn = (spans: Span[]): number => spans.reduce((sum, { duration }) => sum + duration, 0);
  return channels.flatMap((channel) => {
    const absentSeconds = secondsIn(segments) - secondsIn(channel.flatMap(({ part }) => spansOf(part)));
    if (absentSeconds <= SLIVER_SECONDS * segments.length) return [];
    const message = `No file has "${channel[0].signal.label}" for ${Math.round(absentSeconds)} s of the night, where it reads 0.`;
    return [{ code: "signal-absent", message }];
  });
}

async function warningsOf(edf: Edf, index: number): Promise<Warning[]> {
  const warnings = [...edf.header.warnings, ...(await edf.timeline()).warnings];
  return warnings.map(({ code, message }) => ({ code, message: `File ${index + 1}: ${message}` }));
}

/**
 * Joins a night's files by the start times in their headers. Files that follow one another are joined in time, and the
 * gaps between them stay gaps. Files with other signals for the same time lie side by side. Nothing is copied, so the
 * files must stay open. Two patients' files are refused, as are two that have the same signals for the same time.
 *
 * @example
 * ```ts
 * const { edf } = await joinEdfs(await Promise.all(files.map((file) => openEdf(file))));
 * const { duration, gaps } = await edf.timeline();
 * ```
 */
export async function joinEdfs(edfs: Edf[]): Promise<JoinedEdf> {
  if (edfs.length === 0) throw new InputError("cannot-join", "There are no files to join.");
  const given: Part[] = [];
  for (const [index, edf] of edfs.entries()) given.push(await partOf(edf, index));
  const parts = placeParts(given);
  const channels = channelsOf(parts);
  const { segments, recordDuration } = segmentsOfParts(parts);
  const sampleBytes = channels.every(hasOneRange) && parts.every(({ draft }) => draft.sampleBytes === 2) ? 2 : 3;
  const source = draftSource({
    ...identityOf(parts[0].draft),
    sampleBytes,
    plus: true,
    segments,
    recordDuration,
    signals: channels.map((channel) => joinChannel(channel, segments, sampleBytes)),
    annotations: parts.flatMap(annotationsOf),
  });

  const { header } = await openEdf(source);
  const inherited = (await Promise.all(edfs.map(warningsOf))).flat();
  const warnings = condense([...header.warnings, ...inherited, ...absenceWarnings(channels, segments)]);
  const spans = new Map(parts.map((part) => [part.name, { onset: part.onsetSeconds, duration: part.durationSeconds }]));
  return { edf: new Edf(source, { ...header, warnings }), parts: given.flatMap(({ name }) => spans.get(name) ?? []) };
}
