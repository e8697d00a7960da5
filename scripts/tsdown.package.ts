import { defineConfig } from "tsdown";
import { PORTABLE } from "../tsdown.config.ts";

/** Builds the workspace that is being packed, with the other workspaces that it imports bundled in. */
export default defineConfig({
  ...PORTABLE,
  cwd: process.cwd(),
  entry: "src/index.ts",
  tsconfig: "../../tsconfig.json",
  dts: true,
  deps: { alwaysBundle: [/^@sleepgate\//], onlyBundle: false },
});
