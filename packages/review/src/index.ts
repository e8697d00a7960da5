// What the viewer knows of sleep and of signals, as functions that need neither a browser nor Node.
export { applyEdit, Edit, isSameEvent } from "./edits.ts";
export { type EpochGrid, epochAt, epochGridOf, epochSpan, stageOfEpoch } from "./epochs.ts";
export { EVENT_NAMES, type EventFamily, familyOf } from "./event-types.ts";
export { type Figures, figuresOf } from "./figures.ts";
export { ADOPTABLE_TYPES, type AdoptableType, foundEventsOf, isAdoptable } from "./found.ts";
export {
  findWaves,
  isLandmarkKind,
  LANDMARK_NAMES,
  type LandmarkKind,
  landmarkKindsOf,
  landmarksOf,
} from "./landmarks.ts";
export { leadingStaging, learnedEventsOf } from "./learned.ts";
export { type Mark, marksOf } from "./marks.ts";
export {
  labScoringOf,
  type Night,
  type Origins,
  SOURCES,
  type Source,
  type Sources,
  sourcesOf,
  startingOrigins,
  startingScoring,
} from "./night.ts";
export { type Hasher, whyNotSameRecording } from "./same-recording.ts";
export { scoringCsv, scoringEdf } from "./save.ts";
export {
  type Direction,
  disagreeingEpochs,
  type EventFilter,
  eventStops,
  neighbourOf,
  UNCERTAIN_BELOW,
  uncertainEpochs,
} from "./stops.ts";
export { describeChannels, type ViewChannel } from "./traces/channels.ts";
export { derivedLabel, possibleReferences, type References } from "./traces/derivation.ts";
export type { Envelope } from "./traces/envelope.ts";
export type { DisplayFilters } from "./traces/filters.ts";
export { type Placement, placeTrace } from "./traces/placement.ts";
export { readEnvelopes, type TraceRequest } from "./traces/read.ts";
export { releaseEnvelopes } from "./traces/release.ts";
export { chooseScales, type Scale, stepScale } from "./traces/scale.ts";
