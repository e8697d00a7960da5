import { readFileSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "@sleepgate/edf-core";
import type { Result } from "@sleepgate/schemas";

export const RESULT = "result.json";

/** Indented, but with each list of numbers on one line. */
export function resultJson(result: Result): string {
  const text = JSON.stringify(result, null, 2);
  return `${text.replace(/\[\n[\s\d.,e+\-nul]*\]/g, (list) => list.replace(/\s+/g, ""))}\n`;
}

/** The result that Sleepgate wrote into a night's folder. */
export function readResult(folder: string): Result {
  const path = join(folder, RESULT);
  try {
    return JSON.parse(readFileSync(path, "utf8"));
  } catch (cause) {
    throw new InputError("bad-result", `${path} is missing or damaged. Analyse the night again with --force.`, {
      cause,
    });
  }
}
