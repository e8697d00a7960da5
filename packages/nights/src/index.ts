export { type Demographics, readDemographics } from "./demographics.ts";
export { isRecordingName, isScoringName, stemOf } from "./names.ts";
export { type Pairing, pairScoring } from "./pair.ts";
export { type Person, type PersonColumns, personColumnsOf, personOf } from "./person.ts";
export { indexByRecording, recordingKeyOf, recordingKeysOf } from "./row-keys.ts";
