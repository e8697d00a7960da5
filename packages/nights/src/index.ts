export { type Demographics, readDemographics } from "./demographics.ts";
export { isRecordingName, isScoringName, stemOf } from "./names.ts";
export { type Pairing, pairScoring } from "./pair.ts";
export { indexByRecording, recordingKeysOf } from "./row-keys.ts";
export { type Columns, columnNamed } from "./rows/id-column.ts";
export { type NamedNight, recordingKeyOf } from "./rows/keys.ts";
export { describeMatch, type MatchOptions, matchRows, type NightRows, type RowMatch } from "./rows/match.ts";
export { matchPeople, type PeopleMatch, type PeopleTable, type PersonOfNight, readPeople } from "./rows/people.ts";
export { ageWarnings, type Person, type PersonColumns, personColumnsOf, personOf } from "./rows/person.ts";
