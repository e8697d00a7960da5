export { type OpenedRecording, type OpenOptions, openAnyFormat } from "./open.ts";
export { formatOf, HEAD_BYTES, type RecordingFile, readStored, type StoredRecording } from "./stored.ts";
