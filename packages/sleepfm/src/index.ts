export { TOKEN_SECONDS } from "./architecture.ts";
export type { Label, Manifest } from "./bundle/manifest.ts";
export { type Bundle, checkBundle, readBundle } from "./bundle/read.ts";
export {
  type ChannelSamples,
  chunkSeconds,
  embed,
  type NightPlan,
  planNight,
  poolChunks,
  tokenize,
} from "./encoder.ts";
export { demographicFeatures, logHazards, runHeads } from "./heads.ts";
export { type Device, MOST_THREADS, type Model, type ModelOptions, openModel, stoppedBy } from "./model.ts";
export { concatenate, type Tensor } from "./tensor.ts";
