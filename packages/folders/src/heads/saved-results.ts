import { readdir, readFile, realpath, stat } from "node:fs/promises";
import { basename, dirname, join, resolve } from "node:path";
import { Readable } from "node:stream";
import { InputError } from "@sleepgate/edf-core";
import type { Place } from "@sleepgate/heads";
import { type Progress, Result } from "@sleepgate/schemas";
import * as z from "zod";
import { readLedger } from "../ledger.ts";
import { RESULT } from "../result-file.ts";

/** Only the model's outputs are checked, so that a result of any release will do. */
const ModelOutputs = z.object({
  model: Result.shape.model,
  nightEmbedding: Result.shape.nightEmbedding,
  conditions: Result.shape.conditions.default(null),
  warnings: Result.shape.warnings.default([]),
  recording: z.object({ sha256: z.string() }).default({ sha256: "" }),
});

/** A result on disk. */
export interface SavedResult extends Place {
  file: string;
  result: z.infer<typeof ModelOutputs>;
}

/** One at a time, a slow disk or a network share would take longer than the fit. */
const READS_AT_ONCE = 8;

const { compare } = new Intl.Collator("en", { numeric: true });

/** Hidden folders hold what a run has not finished writing. */
async function resultsUnder(path: string): Promise<string[]> {
  if ((await stat(path)).isFile()) return [path];
  const names = await readdir(path, { recursive: true });
  return names
    .filter((name) => basename(name) === RESULT && !/(^|[\\/])\.sleepgate-/.test(name))
    .sort(compare)
    .map((name) => join(path, name));
}

/** Each result once, however many paths lead to it. */
async function findResults(paths: string[]): Promise<string[]> {
  const files = (await Promise.all(paths.map(resultsUnder))).flat();
  const realPaths = await Promise.all(files.map((file) => realpath(file)));
  return [...new Map(files.map((file, at) => [realPaths[at], file])).values()];
}

/** A results folder's ledger knows each night's recording. With none, the night's folder stands for it. */
function placeFinder(): (file: string) => Promise<Place> {
  const sourcesByRoot = new Map<string, Map<string | null, string>>();
  return async (file) => {
    const folder = basename(file) === RESULT ? dirname(resolve(file)) : resolve(file).replace(/\.json$/i, "");
    const root = dirname(folder);
    const sources =
      sourcesByRoot.get(root) ?? new Map((await readLedger(root)).map((entry) => [entry.folder, entry.source]));
    sourcesByRoot.set(root, sources);
    const id = basename(folder);
    return { id, path: sources.get(id) ?? folder };
  };
}

async function readOutputs(file: string): Promise<SavedResult["result"]> {
  const text = new TextDecoder().decode(await readFile(file));
  try {
    return ModelOutputs.parse(JSON.parse(text));
  } catch (cause) {
    const remedy = "Analyse that night again, or move the file away.";
    throw new InputError("bad-result", `${file} is not a whole result. ${remedy}`, { cause });
  }
}

/** Every result.json at any depth under the paths, one at a time. */
export async function* savedResults(
  paths: string[],
  onProgress?: (progress: Progress) => void,
): AsyncGenerator<SavedResult> {
  const files = await findResults(paths);
  if (files.length === 0) {
    throw new InputError(
      "no-results",
      `${paths.join(", ")}: no ${RESULT} was found. Give the folder that analyze wrote.`,
    );
  }
  const placeOf = placeFinder();
  const reading = Readable.from(files).map(readOutputs, { concurrency: READS_AT_ONCE });
  let index = 0;
  for await (const result of reading) {
    onProgress?.({ step: "Reading results", fraction: index / files.length });
    const file = files[index++];
    yield { file, ...(await placeOf(file)), result };
  }
}
