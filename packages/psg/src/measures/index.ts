export type { ChannelData, Recorded } from "./channel.ts";
export { type ChannelFeatures, measureChannel } from "./features.ts";
export { findRPeaks } from "./heart/beats.ts";
export { NO_BEATS } from "./heart/heart.ts";
export { type MeasuredNight, measureNight, measureScoring, type Night, runsOfEpochs } from "./night.ts";
export { parsePositionCodes } from "./position/codes.ts";
export { agreementOf } from "./sleep/agreement.ts";
