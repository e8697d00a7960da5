import { draftSource, Edf, type HeaderOptions, InputError, openEdf } from "@sleepgate/edf-core";
import { condense, type SampleBytes } from "@sleepgate/edf-core/internal";
import { draftOfStored } from "./as-edf/draft.ts";
import { layOutRecords } from "./as-edf/records.ts";
import { formatOf, HEAD_BYTES, type RecordingFile, readStored, type StoredRecording } from "./stored.ts";

/** Limits on what is opened. */
export interface OpenOptions extends HeaderOptions {
  /** Refuse a recording whose samples alone would take more as EDF, before any is read. */
  maxBytes?: number;
  /** 2 makes it EDF+ whatever that costs. By default it is BDF+ wherever 16 bits would lose anything. */
  sampleBytes?: SampleBytes;
}

/** A recording of any format, as EDF or BDF. */
export interface OpenedRecording {
  edf: Edf;
  /** What the file really is, unless it is EDF or BDF itself. */
  converted?: {
    format: StoredRecording["format"];
    /** The names of the other files that it is made of. */
    companions: string[];
    /** Each signal's samples in the file. `edf` has a few more where they do not fill its last record. */
    sampleCounts: number[];
  };
}

/**
 * Opens a recording in EDF, BDF, WFDB, BrainVision or GDF, as its bytes decide. The last three become an EDF+ or BDF+
 * file that is never stored, and is converted as it is read. Their samples are read once at the start, to choose ranges.
 *
 * @example
 * ```ts
 * const beside = async (name: string) => byteSource(await openAsBlob(join(folder, name)));
 * const { edf } = await openAnyFormat({ name: "night.vhdr", source: await beside("night.vhdr"), beside });
 * ```
 */
export async function openAnyFormat(file: RecordingFile, options: OpenOptions = {}): Promise<OpenedRecording> {
  const { maxSignals, maxBytes = Number.POSITIVE_INFINITY, sampleBytes = 3 } = options;
  const format = formatOf(await file.source.read(0, Math.min(HEAD_BYTES, file.source.size)));
  if (!format) return { edf: await openEdf(file.source, options) };

  const stored = await readStored(format, file, maxSignals);
  const sampleCounts = stored.channels.map(({ samplesPerFrame }) => samplesPerFrame * stored.frameCount);
  if (2 * sampleCounts.reduce((sum, count) => sum + count, 0) > maxBytes) {
    throw new InputError(
      "too-large",
      `As EDF, the recording would take over the limit of ${maxBytes / 2 ** 30} GiB. Drop signals.`,
    );
  }
  const records = layOutRecords(stored);
  const { draft, warnings } = await draftOfStored(stored, records, sampleBytes);
  const source = draftSource(draft);
  const { header } = await openEdf(source);
  const all = condense([...stored.warnings, ...records.warnings, ...warnings, ...header.warnings]);
  return {
    edf: new Edf(source, { ...header, warnings: all }),
    converted: { format: stored.format, companions: stored.companions, sampleCounts },
  };
}
