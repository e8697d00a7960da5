import { existsSync } from "node:fs";
import { createRequire } from "node:module";

type Runtime = typeof import("onnxruntime-node");

/** What ONNX Runtime's binaries need, on each system that it has one for. */
const NEEDS: Record<string, string> = {
  "linux x64": "It needs glibc 2.28 or later, which Alpine and CentOS 7 lack",
  "linux arm64": "It needs glibc 2.28 or later, which Alpine and CentOS 7 lack",
  "darwin arm64": "It needs macOS 14 or later",
  "win32 x64": "It needs Microsoft's Visual C++ Redistributable",
  "win32 arm64": "It needs Microsoft's Visual C++ Redistributable",
};

/** Why ONNX Runtime did not load, from the error of each copy that was tried. */
export function describeLoadFailure(errors: Error[], system = `${process.platform} ${process.arch}`): string {
  const causes = new Set(errors.map(({ message }) => message.split("\n")[0]));
  const need = NEEDS[system] ?? "It has no build for this system and processor";
  return `ONNX Runtime did not load on ${system} (${[...causes].join("; ")}). ${need}. --model none works without it.`;
}

/** The installed package, which may have CUDA, or else the CPU-only copy that the build puts beside this module. */
function load(): Runtime {
  const require = createRequire(import.meta.url);
  const hasCopy = existsSync(new URL("onnxruntime", import.meta.url));
  const errors: Error[] = [];
  for (const name of ["onnxruntime-node", ...(hasCopy ? ["./onnxruntime"] : [])]) {
    try {
      const runtime: Runtime = require(name);
      runtime.env.logLevel = "fatal";
      return runtime;
    } catch (error) {
      errors.push(error as Error);
    }
  }
  throw new Error(describeLoadFailure(errors));
}

let loaded: Runtime | undefined;

export function onnxRuntime(): Runtime {
  loaded ??= load();
  return loaded;
}
