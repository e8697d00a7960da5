import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { expect } from "vitest";

const TOLERANCE = 1e-6;

/** What one of the R scripts beside this file prints. */
export function askR(name: string, ...args: string[]) {
  const script = join(import.meta.dirname, name);
  return JSON.parse(execFileSync("Rscript", [script, ...args], { encoding: "utf8", maxBuffer: 2 ** 26 }));
}

/** Absolute for a value above 1, and relative below, where a baseline hazard can be as small as 1e-7. */
export function expectClose(actual: number[], expected: number[]): void {
  expect(actual).toHaveLength(expected.length);
  const errors = expected.map((value, i) => Math.abs(actual[i] - value) / Math.min(1, Math.abs(value) || 1));
  expect(Math.max(...errors)).toBeLessThan(TOLERANCE);
}
