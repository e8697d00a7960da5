// The parts of the night's chart that the viewer draws too.
export { gapsWithin, ticksOf } from "./axis.ts";
export { oxygenTrack } from "./series.ts";
export { spectrogramTrack } from "./spectrogram.ts";
export { hypnogramTrack } from "./stages.ts";
export { boxes, drawTrack, endOf, type Track, within } from "./track.ts";
