import { createHash } from "node:crypto";
import { stat } from "node:fs/promises";
import type { AnalysisOptions } from "@sleepgate/schemas";
import manifest from "../../../package.json" with { type: "json" };
import { filesOfRecording } from "./files.ts";
import type { Found } from "./found.ts";
import type { Job } from "./job.ts";
import { scoringSources } from "./scorings.ts";
import type { Sidecars } from "./sidecars.ts";

const hashOf = (value: unknown): string => createHash("sha256").update(JSON.stringify(value)).digest("hex");

/** Size and time of change stand for a file's content, so that a finished night is recognised without being read. */
async function stampOf(path: string): Promise<number[]> {
  const { size, mtimeMs } = await stat(path);
  return [size, mtimeMs];
}

export type Fingerprinter = (found: Found, options: AnalysisOptions) => Promise<string>;

/** A night's fingerprint covers all that its result depends on, Sleepgate's own version included. */
export function fingerprinter({ settings, scorings }: Job, sidecars: Sidecars): Fingerprinter {
  // Where the scorings were looked for does not matter, only which were found.
  const shared = hashOf([manifest.version, settings, { ...scorings, scoring: undefined }]);
  return async (found, options) => {
    const channels = (await sidecars.ofRecording(found.recordings[0])) ?? [];
    const paths = [
      ...(await Promise.all(found.recordings.map(filesOfRecording))),
      ...(await scoringSources(found, scorings, sidecars)),
      channels,
    ].flat();
    const stamps = await Promise.all(paths.map(stampOf));
    return hashOf([shared, options, stamps]);
  };
}
