export { indexByRecording, recordingKeyOf, recordingKeysOf } from "./names.ts";
export { type Person, type PersonColumns, personColumnsOf, personOf } from "./person.ts";
