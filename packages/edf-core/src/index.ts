export type { Annotation } from "./annotations.ts";
export { type Biquad, butterworth, notch } from "./dsp/design.ts";
export { fft } from "./dsp/fft.ts";
export { filterZeroPhase } from "./dsp/filter.ts";
export { midpoints } from "./dsp/midpoints.ts";
export { resample } from "./dsp/resample.ts";
export { InputError, type Warning } from "./errors.ts";
export {
  type Event,
  type EventOptions,
  eventsFromAnnotations,
  eventsFromStatus,
  type StatusOptions,
} from "./events.ts";
export type { RawField, RawHeader } from "./fields.ts";
export { type Format, hasEdfSignature, isGzip } from "./format.ts";
export { type Header, type HeaderOptions, headerSize, parseHeader } from "./header.ts";
export {
  ageOn,
  blankIdentity,
  formatPatient,
  formatRecording,
  type Patient,
  parsePatient,
  parseRecording,
  type RecordingDetails,
} from "./identity.ts";
export { type JoinedEdf, joinEdfs } from "./join/join.ts";
export {
  Edf,
  type Epoch,
  openEdf,
  type PhysicalSelection,
  type Selection,
  type Trace,
} from "./reader.ts";
export { annotationRanges, type ByteRange, endOfRecords, type MeaningOf, remarkBlanker } from "./remarks.ts";
export type { Digital, Physical } from "./samples.ts";
export { type Selector, selectSignals } from "./select.ts";
export { type Calibration, type Filters, type Signal, scaleOf } from "./signal.ts";
export { type ByteSource, type Bytes, byteSource, httpSource } from "./source.ts";
export {
  formatClock,
  formatStart,
  HIDDEN_DATE,
  parseClock,
  parseIsoStart,
  type Start,
  secondsBetween,
  shiftStart,
} from "./start.ts";
export { type SignalStatistics, signalStatistics } from "./statistics.ts";
export { type Random, seededRandom } from "./synth/random.ts";
export { type SynthOptions, synthesizeStudy } from "./synth/study.ts";
export { type Segment, type Span, type Stretch, sampleAt, stretchesBetween, type Timeline } from "./timeline.ts";
export { unitFactor } from "./units.ts";
export {
  createDraft,
  createSignal,
  type Draft,
  type DraftSignal,
  draftOf,
  type NewSignal,
  physicalValues,
} from "./write/draft.ts";
export {
  type AnonymizeOptions,
  addSignals,
  annotationOnset,
  anonymize,
  convert,
  dropSignals,
  keepSignals,
  replaceSignals,
  slice,
  sliceBetween,
} from "./write/edit.ts";
export { type FilterOptions, filterSignals, rereference, resampleSignals } from "./write/process.ts";
export { draftSource, encodeEdf, writeEdf } from "./write/writer.ts";
