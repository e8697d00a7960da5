import { dirname, join, resolve } from "node:path";
import { Readable } from "node:stream";
import { createGzip } from "node:zlib";
import { openRecording, type Recording, type RecordingOptions, writeAtomically } from "@sleepgate/analysis/files";
import { type Draft, type Edf, InputError, type Warning, writeEdf } from "@sleepgate/edf-core";
import { note } from "../../terminal.ts";

/** Opens a recording for the length of `use`, and names the file in whatever is wrong with it. */
export async function withEdf(
  path: string,
  use: (edf: Edf, converted: Recording["converted"]) => Promise<void>,
  options?: RecordingOptions,
): Promise<void> {
  try {
    const { edf, converted, close } = await openRecording(path, { ...options, takesAnyFormat: true });
    await use(edf, converted).finally(close);
  } catch (error) {
    throw error instanceof InputError
      ? new InputError(error.code, `${path}: ${error.message}`, { cause: error })
      : error;
  }
}

export function warn(warnings: Warning[]): void {
  for (const { message } of warnings) note(`warning: ${message}`);
}

export async function save(draft: Draft, out: string): Promise<void> {
  const bytes = writeEdf(draft);
  await writeAtomically(out, /\.(gz|[eb]dfz)$/i.test(out) ? Readable.from(bytes).compose(createGzip()) : bytes);
  note(`Wrote ${out}`);
}

/** "EDF" or "BDF", where a name's ending or the flag `--format` says which. */
export const formatNamedBy = (text: string): "EDF" | "BDF" | undefined =>
  (["EDF", "BDF"] as const).find((format) => new RegExp(`(^|\\.)${format}(\\+|z|\\.gz)?$`, "i").test(text));

/** An EDF may be written over itself. A file of another format would be lost, with its markers and its comments. */
export function checkNotOwnFile(out: string, path: string, converted: Recording["converted"]): void {
  const own = converted ? [path, ...converted.companions.map((name) => join(dirname(path), name))] : [];
  if (!own.some((each) => resolve(each) === resolve(out))) return;
  throw new InputError(
    "usage",
    `It is ${converted?.format}, and only EDF and BDF are written. Give --out another name.`,
  );
}
