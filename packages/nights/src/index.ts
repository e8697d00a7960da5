export { channelsFileOf, isChannelsName, rolesFromChannels, subjectIn } from "./bids.ts";
export { type FindOptions, type Found, findNights } from "./find.ts";
export { companionsIn, identify } from "./identify.ts";
export { bareNameOf, compareNames, stemOf } from "./names.ts";
export { headOf, type NightFiles, type StudyFile, type UnusedFile } from "./night.ts";
export { ageWarnings } from "./rows/age.ts";
export { type Columns, columnNamed } from "./rows/id-column.ts";
export { type NamedNight, recordingKeyOf } from "./rows/keys.ts";
export {
  describeMatch,
  letteredNumberAdvice,
  type MatchOptions,
  matchRows,
  type NightRows,
  type RowMatch,
} from "./rows/match.ts";
export {
  matchPeople,
  type PeopleMatch,
  type PeopleTable,
  type PersonOfNight,
  peopleAt,
  readPeople,
} from "./rows/people.ts";
export { ageColumnOfVisit, type Person, type PersonColumns, personColumnsOf, personOf } from "./rows/person.ts";
export { readNightScoring } from "./scoring.ts";
export { type NightsTable, readNightsTable } from "./table/read.ts";
export { type NightRow, TABLE_VERSION } from "./table/row.ts";
