export { writeAtomically } from "./atomic.ts";
export { DiskFullError, explainError, explainFileError } from "./failure.ts";
export { sleepgateHome } from "./home.ts";
export { parseFile } from "./parse.ts";
export { openRecording, type Recording, type RecordingOptions } from "./recording.ts";
export { type JoinedRecording, openRecordings } from "./recordings.ts";
