import { defineConfig } from "tsdown";

const BROWSER_ENTRIES = {
  edf: "packages/library/src/edf.ts",
  client: "packages/library/src/client.ts",
  formats: "packages/library/src/formats.ts",
};

/** How a module that runs in browsers and Node alike is built, here and in the two small packages. */
export const PORTABLE = { platform: "browser", target: "es2024" } as const;

export default defineConfig([
  // Built together, so that all three throw the same InputError.
  {
    ...PORTABLE,
    entry: { ...BROWSER_ENTRIES, "node-client": "packages/library/src/node-client.ts" },
    deps: { neverBundle: [/^node:/] },
    dts: false,
  },
  // Types alone. The library's code is built with the command's, in apps/cli, since the two share nearly all of it.
  {
    entry: { ...BROWSER_ENTRIES, library: "packages/library/src/index.ts" },
    platform: "node",
    fixedExtension: false,
    tsconfig: "tsconfig.json",
    dts: { emitDtsOnly: true },
    banner: ({ fileName }) =>
      fileName.startsWith("library.") ? { dts: '/// <reference lib="esnext.disposable" />' } : {},
  },
]);
