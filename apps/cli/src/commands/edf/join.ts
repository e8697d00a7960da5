import { openRecordings } from "@sleepgate/analysis/files";
import { type Annotation, convert, draftOf, type Start, secondsBetween } from "@sleepgate/edf-core";
import { annotationsAsMeant } from "@sleepgate/scoring";
import { note } from "../../terminal.ts";
import { checkNotOwnFile, formatNamedBy, save, warn, withEdf } from "./files.ts";

const HALF_DAY_SECONDS = 43_200;

interface Notes {
  start: Start;
  annotations: Annotation[];
}

/** A device's file of flags has no signals, and some of its sessions have no records. */
async function sortOut(paths: string[], out: string): Promise<{ recordings: string[]; notes: Notes[] }> {
  const recordings: string[] = [];
  const notes: Notes[] = [];
  for (const path of paths) {
    await withEdf(path, async (edf, converted) => {
      checkNotOwnFile(out, path, converted);
      const { signals, recordCount, annotationSlots } = edf.header;
      if (recordCount === 0) note(`warning: ${path} has no records, and was left out.`);
      else if (signals.some(({ rateHz }) => rateHz > 0) || annotationSlots.length === 0) recordings.push(path);
      else notes.push({ start: (await edf.timeline()).start, annotations: await annotationsAsMeant(path, edf) });
    });
  }
  return { recordings: recordings.length > 0 ? recordings : paths, notes };
}

/** Where dates are hidden, notes that begin just before the signals are not from the next day. */
function onClockOf(start: Start, notes: Notes): Annotation[] {
  const afterSeconds = secondsBetween(start, notes.start);
  const beforeSeconds = secondsBetween(notes.start, start);
  const offsetSeconds = afterSeconds > HALF_DAY_SECONDS && beforeSeconds > 0 ? -beforeSeconds : afterSeconds;
  return notes.annotations.map((annotation) => ({ ...annotation, onset: annotation.onset + offsetSeconds }));
}

export async function join(paths: string[], { out }: { out: string }): Promise<void> {
  const { recordings, notes } = await sortOut(paths, out);
  const { edf, close } = await openRecordings(recordings);
  try {
    warn(edf.header.warnings);
    const joined = await draftOf(edf);
    const annotations = [...joined.annotations, ...notes.flatMap((each) => onClockOf(joined.start, each))];
    const format = formatNamedBy(out);
    if (format === "EDF" && joined.sampleBytes === 3) {
      note(
        "warning: The files have 24 bits, or ranges that differ, and were fitted into 16. A .bdf file loses nothing.",
      );
    }
    const draft = { ...joined, annotations };
    await save(format ? await convert(draft, format) : draft, out);
  } finally {
    await close();
  }
}
