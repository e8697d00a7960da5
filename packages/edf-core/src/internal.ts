// For Sleepgate's other packages, and no part of `sleepgate/edf`.
export type { SampleBytes } from "./format.ts";
export { condense } from "./header.ts";
export { digitalRange } from "./samples.ts";
export { readExactly } from "./source.ts";
export { writableStart } from "./start.ts";
export { toAscii } from "./text.ts";
export { fitNumber } from "./write/numbers.ts";
