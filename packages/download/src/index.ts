export { type DownloadOptions, download } from "./download.ts";
export { downloadRanges, type RangeOptions } from "./ranges.ts";
export { describeFault, HttpError, isTransient, type RetryOptions, retry } from "./retry.ts";
export type { Requester } from "./watch.ts";
