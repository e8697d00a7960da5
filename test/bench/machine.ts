import { readFileSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";

/** Widest first, by their names in Linux's /proc/cpuinfo. */
const VECTORS = { avx512f: "AVX-512 (512 bits)", avx2: "AVX2 (256 bits)", asimd: "NEON (128 bits)" };

/** The cores, and their widest vectors, on which a ratio to PyTorch depends. */
export function describeMachine(): string {
  const flags = new Set(readFileSync("/proc/cpuinfo", "utf8").split(/\s+/));
  const [, vectors = "unknown vectors"] = Object.entries(VECTORS).find(([flag]) => flags.has(flag)) ?? [];
  return `${availableParallelism()} cores of ${cpus()[0].model} with ${vectors}`;
}
