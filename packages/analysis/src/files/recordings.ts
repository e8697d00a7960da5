import { joinEdfs, type Span } from "@sleepgate/edf-core";
import { explainFileError } from "./failure.ts";
import { openRecording, type Recording, type RecordingOptions } from "./recording.ts";

export interface JoinedRecording extends Recording {
  /** Where each file lies in the recording. Empty if there is only one. */
  parts: Span[];
}

/** Opens the user's files of one night, in any format, as one recording. What is wrong is said with the path of the file at fault. */
export async function openRecordings(paths: string[], options?: RecordingOptions): Promise<JoinedRecording> {
  const opened: Recording[] = [];
  async function close(): Promise<void> {
    await Promise.all(opened.map((recording) => recording.close()));
  }
  try {
    for (const path of paths) opened.push(await openRecording(path, { ...options, takesAnyFormat: true }));
    if (opened.length === 1) return { ...opened[0], parts: [] };
    return { ...(await joinEdfs(opened.map(({ edf }) => edf))), close };
  } catch (error) {
    await close();
    throw explainFileError(paths[opened.length] ?? `${paths[0]}: joining ${paths.slice(1).join(", ")}`, error);
  }
}
