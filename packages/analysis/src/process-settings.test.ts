import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "vitest";
import { V8_FLAG } from "./process-settings.ts";

/** V8 compiles in the background, which makes the fault a matter of timing. Compiled in step, it shows every time. */
const IN_STEP = ["--no-concurrent-osr", "--no-turbofan"];

function wrongNumbers(nodeFlags: string[], ...args: string[]): number {
  const program = join(import.meta.dirname, "shared-number.fixture.ts");
  return Number.parseInt(String(execFileSync(process.execPath, [...IN_STEP, ...nodeFlags, program, ...args])), 10);
}

test.each(["main", "thread"])("V8 mixes up numbers (%s), but not after guardNumbers or with the flag", (where) => {
  expect(wrongNumbers([], where), "this V8 may be mended, and the guard no longer needed").toBeGreaterThan(0);
  expect(wrongNumbers([], where, "guarded")).toBe(0);
  expect(wrongNumbers([V8_FLAG], where)).toBe(0);
});
