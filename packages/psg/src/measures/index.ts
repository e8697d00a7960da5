export type { ChannelData } from "./channel.ts";
export { type ChannelFeatures, measureChannel } from "./features.ts";
export { findRPeaks } from "./heart/peaks.ts";
export { measureNight, measureScoring, type Night, runsOfEpochs } from "./night.ts";
export { parsePositionCodes } from "./position/codes.ts";
