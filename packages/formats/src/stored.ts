// A recording's headers, in whichever of the other formats it is.
import { type ByteSource, InputError } from "@sleepgate/edf-core";
import { brainVision } from "./brainvision/brainvision.ts";
import type { Format, Stored } from "./format.ts";
import { gdf } from "./gdf/gdf.ts";
import { badHeader } from "./reading.ts";
import { wfdb } from "./wfdb/wfdb.ts";

/** A file, and the way to its neighbours. */
export interface RecordingFile {
  /** Without its folders. */
  name: string;
  source: ByteSource;
  /** Opens the file of this name in the same folder. Null if there is none. */
  beside(name: string): Promise<ByteSource | null>;
}

export interface StoredRecording extends Stored {
  format: Format["name"];
  /** The names of the other files that it is made of. */
  companions: string[];
}

/** To add a format, add its reader here. WFDB has no signature, and so is tried last. */
const FORMATS = [gdf, brainVision, wfdb];
/** Enough for a WFDB header's first lines, after any comments. */
export const HEAD_BYTES = 2 ** 12;
/** From one frame in some hours to a rate that no amplifier has. */
const RATES_HZ = { least: 1e-4, most: 1e6 };

/** The format of a file that begins so. Undefined for EDF and BDF, and for whatever is no recording. */
export const formatOf = (head: Uint8Array): Format | undefined =>
  FORMATS.find((format) => format.recognises(head.subarray(0, HEAD_BYTES)));

/** A header could otherwise have any file on the machine read, and sent to a service. */
async function openBeside(file: RecordingFile, name: string): Promise<ByteSource> {
  const quoted = JSON.stringify(name.slice(0, 200));
  if (/[/\\:\p{Cc}]|^\.+$/u.test(name)) {
    throw new InputError(
      "bad-companion",
      `The header names ${quoted}, and may name only files in its own folder. Put that file beside it, and correct the name.`,
    );
  }
  const source = await file.beside(name);
  if (source) return source;
  throw new InputError(
    "missing-companion",
    `The header names ${quoted}, which is missing. Keep the two together. If the files were renamed, correct the name in the header.`,
  );
}

function check({ channels, frameRateHz, frameCount }: Stored, maxSignals: number): void {
  if (channels.length > maxSignals) {
    throw new InputError(
      "too-many-signals",
      `The file has ${channels.length} signals, and the limit is ${maxSignals}. Drop some.`,
    );
  }
  if (channels.length === 0 || !(frameCount > 0)) {
    throw new InputError(
      "no-records",
      "The recording has a header but not one whole frame of samples. Copy or export it again.",
    );
  }
  const fastestHz = frameRateHz * Math.max(...channels.map(({ samplesPerFrame }) => samplesPerFrame));
  if (!(frameRateHz >= RATES_HZ.least && fastestHz <= RATES_HZ.most))
    throw badHeader(`The header gives a rate of ${fastestHz} Hz.`);
}

/** Reads the headers and markers, and no samples. */
export async function readStored(format: Format, file: RecordingFile, maxSignals = 9998): Promise<StoredRecording> {
  const companions: string[] = [];
  function open(name: string): Promise<ByteSource> {
    if (companions.push(name) > maxSignals + 1)
      throw badHeader("The header names more files than a recording can have.");
    return openBeside(file, name);
  }
  const stored = await format.read(file.source, open, file.name);
  check(stored, maxSignals);
  return { ...stored, format: format.name, companions };
}
