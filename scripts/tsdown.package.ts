import { basename } from "node:path";
import { defineConfig } from "tsdown";
import { PORTABLE } from "../tsdown.config.ts";

/** Each small package is the very module that the whole package offers. */
const ENTRIES: Record<string, string> = { "edf-core": "../library/src/edf.ts", client: "../library/src/client.ts" };

/** Builds the workspace that is being packed, with the other workspaces that it imports bundled in. */
export default defineConfig({
  ...PORTABLE,
  cwd: process.cwd(),
  entry: { index: ENTRIES[basename(process.cwd())] },
  tsconfig: "../../tsconfig.json",
  dts: true,
  deps: { alwaysBundle: [/^@sleepgate\//], onlyBundle: false },
});
