// All that an analysis needs of heads. It loads no statistics and no table reader.
export { applyHeads } from "./apply.ts";
export { checkHeads, readHeads } from "./file.ts";
export type { Person } from "./night.ts";
