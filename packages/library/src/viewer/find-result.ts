import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { readdir } from "node:fs/promises";
import { join } from "node:path";
import { parseFile } from "@sleepgate/analysis/files";
import { type Edf, InputError } from "@sleepgate/edf-core";
import { isFolder } from "@sleepgate/folders";
import { type NamedNight, stemOf } from "@sleepgate/nights";
import { whyNotSameRecording } from "@sleepgate/review";
import { Result } from "@sleepgate/schemas";
import { decodeText } from "@sleepgate/tables";

const RESULT_FILE = "result.json";

/** Null if `result` is of this recording, and else the reason why not. */
export function whyNotOf(edf: Edf, result: Result): Promise<string | null> {
  return whyNotSameRecording(edf, result, { createHasher: () => createHash("sha256") });
}

/**
 * The recording's result in `place`: a result.json, a night's folder, or a results folder with a folder for each night.
 * Null when there is none for a recording of this name. It throws when those that are there are of other recordings.
 */
export async function findResult(place: string, night: NamedNight, edf: Edf): Promise<Result | null> {
  let refusal: InputError | undefined;
  for (const path of await candidatesIn(place, [night.id, stemOf(night.path)])) {
    const result = await parseFile(path, parseResult);
    const reason = await whyNotOf(edf, result);
    if (reason === null) return result;
    const remedy = "Name this night's result, or leave out --result to analyse it.";
    refusal ??= new InputError(
      "other-recording",
      `${night.path} is not the recording behind ${path}: ${reason}. ${remedy}`,
    );
  }
  if (refusal) throw refusal;
  return null;
}

async function candidatesIn(place: string, names: string[]): Promise<string[]> {
  if (!(await isFolder(place))) return existsSync(place) || place.endsWith(".json") ? [place] : [];
  if (existsSync(join(place, RESULT_FILE))) return [join(place, RESULT_FILE)];
  // Recordings that share a name get the folders night, night-2, and so on.
  const all = await readdir(place);
  const folders = [...new Set([...names, ...all.filter((name) => names.includes(name.replace(/-\d+$/, "")))])];
  return folders.map((name) => join(place, name, RESULT_FILE)).filter((path) => existsSync(path));
}

function parseResult(bytes: Uint8Array): Result {
  try {
    return Result.parse(JSON.parse(decodeText(bytes)));
  } catch (cause) {
    throw new InputError("bad-result", "This is not a Sleepgate result, or it is damaged. Analyse the night again.", {
      cause,
    });
  }
}
