import { createRequire } from "node:module";
import { dirname } from "node:path";
import { pathToFileURL } from "node:url";
import { defineConfig, type Rolldown } from "tsdown";

// A glob takes forward slashes on Windows too.
const runtime = dirname(createRequire(import.meta.url).resolve("onnxruntime-node/package.json")).replaceAll("\\", "/");
const platform = `bin/napi-v6/${process.platform}/${process.arch}`;

function literalOf(value: unknown): string {
  if (!(value instanceof Uint8Array)) return JSON.stringify(value);
  return `Buffer.from("${Buffer.from(value).toString("base64")}", "base64")`;
}

/** Replaces each `.wat.ts` module by the values that it exports, so that no thread spends its start on assembling them. */
const assembleWebAssembly: Rolldown.Plugin = {
  name: "assemble-webassembly",
  load: {
    filter: { id: /\.wat\.ts$/ },
    async handler(path) {
      const exported: object = await import(pathToFileURL(path).href);
      return Object.entries(exported)
        .map(([name, value]) => `export const ${name} = ${literalOf(value)};`)
        .join("\n");
    },
  },
};

export default defineConfig({
  entry: {
    main: "src/main.ts",
    library: "../../packages/library/src/index.ts",
    // A chunk of its own is imported before the others.
    "node-version": "../../packages/library/src/node-version.ts",
    "process-settings": "../../packages/analysis/src/process-settings.ts",
    "job-process": "../../packages/library/src/job-process.ts",
    "edge-process": "../../packages/local-service/src/edge-process.ts",
    "inference-thread": "../../packages/sleepfm/src/runtime/inference-thread.ts",
    "analyst-process": "../gpu-runner/src/analyst-process.ts",
  },
  platform: "node",
  // It needs Node 24, but an older one must be able to parse it, to be told so.
  target: "node20",
  fixedExtension: false,
  dts: false,
  plugins: [assembleWebAssembly],
  deps: {
    alwaysBundle: (id) => !/^(wrangler|onnxruntime-node|h5wasm)\b/.test(id),
    neverBundle: [/^(wrangler|onnxruntime-node|h5wasm)\b/],
    onlyBundle: false,
  },
  // npm drops onnxruntime-node when its install script cannot download the CUDA provider. This copy then serves the CPU.
  copy: [
    { from: `${runtime}/package.json`, to: "dist/onnxruntime" },
    { from: `${runtime}/dist/*.js`, to: "dist/onnxruntime/dist" },
    { from: [`${runtime}/${platform}/*`, "!**/*providers_{cuda,tensorrt}*"], to: `dist/onnxruntime/${platform}` },
  ],
});
