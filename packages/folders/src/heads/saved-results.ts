import { existsSync } from "node:fs";
import { readdir, readFile, realpath, stat } from "node:fs/promises";
import { basename, dirname, join, resolve } from "node:path";
import { Readable } from "node:stream";
import { meanEmbeddings } from "@sleepgate/analysis/mean-embeddings";
import { InputError } from "@sleepgate/edf-core";
import { type Features, measuresOf, type Place } from "@sleepgate/heads";
import { type ModalityEmbeddings, type Progress, Result } from "@sleepgate/schemas";
import * as z from "zod";
import { type Entry, readLedger } from "../ledger.ts";
import { RESULT } from "../result-file.ts";

/** Only the model's outputs are checked, so that a result of any release will do. The rest comes along for its measures. */
const ModelOutputs = z.looseObject({
  model: Result.shape.model,
  nightEmbedding: Result.shape.nightEmbedding,
  modalityEmbeddings: Result.shape.modalityEmbeddings,
  conditions: Result.shape.conditions.default(null),
  warnings: Result.shape.warnings.default([]),
  recording: z.looseObject({ sha256: z.string() }).default({ sha256: "" }),
});

/** Where a result is on disk, and what its folder's ledger knows of it. */
export interface ResultPlace extends Place, Pick<Features, "columns"> {
  file: string;
}

/** A result on disk. */
export interface SavedResult extends ResultPlace, Features {
  result: z.infer<typeof ModelOutputs>;
}

/** What takes time or memory, and so is read only when it is asked for. */
interface Wanted {
  measures?: boolean;
  modalities?: boolean;
}

const EMBEDDINGS = "embeddings.hdf5";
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

/** The columns that the night had in a table of nights. */
function passedThrough({ row, columns = [] }: Entry): Features["columns"] {
  return Object.fromEntries(columns.map((heading) => [heading, row[heading] ?? null]));
}

/** Every result.json at any depth under the paths. With no ledger to name its recording, its folder stands for that. */
export async function resultPlaces(paths: string[]): Promise<ResultPlace[]> {
  const files = await findResults(paths);
  if (files.length === 0) {
    throw new InputError(
      "no-results",
      `${paths.join(", ")}: no ${RESULT} was found. Give the folder that analyze wrote.`,
    );
  }
  const ledgers = new Map<string, Map<string | null, Entry>>();
  const places: ResultPlace[] = [];
  for (const file of files) {
    const folder = basename(file) === RESULT ? dirname(resolve(file)) : resolve(file).replace(/\.json$/i, "");
    const root = dirname(folder);
    const ledger = ledgers.get(root) ?? new Map((await readLedger(root)).map((entry) => [entry.folder, entry]));
    ledgers.set(root, ledger);
    const id = basename(folder);
    const entry = ledger.get(id);
    places.push({ file, id, path: entry?.source ?? folder, columns: entry && passedThrough(entry) });
  }
  return places;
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

/** For a result from before it held them itself. */
async function modalityEmbeddingsBeside(file: string): Promise<ModalityEmbeddings | undefined> {
  const path = join(dirname(file), EMBEDDINGS);
  if (basename(file) !== RESULT || !existsSync(path)) return undefined;
  const { readEmbeddingsHdf5 } = await import("@sleepgate/report/hdf5");
  const embeddings = await readEmbeddingsHdf5(await readFile(path)).catch(() => ({}));
  if (Object.keys(embeddings).length > 0) return meanEmbeddings(embeddings);
  throw new InputError("bad-result", `${path} is damaged. Analyse that night again, or move the file away.`);
}

async function readSaved(place: ResultPlace, wanted: Wanted): Promise<SavedResult> {
  const { modalityEmbeddings, ...result } = await readOutputs(place.file);
  const modalities = wanted.modalities
    ? (modalityEmbeddings ?? (await modalityEmbeddingsBeside(place.file)))
    : undefined;
  const measures = wanted.measures ? measuresOf(result) : undefined;
  return { ...place, measures, result: { ...result, modalityEmbeddings: modalities } };
}

/** The results at the given places, one at a time and in their order. */
export async function* resultsAt(
  places: ResultPlace[],
  onProgress?: (progress: Progress) => void,
  wanted: Wanted = {},
): AsyncGenerator<SavedResult> {
  const reading = Readable.from(places).map((place) => readSaved(place, wanted), { concurrency: READS_AT_ONCE });
  let index = 0;
  for await (const saved of reading) {
    onProgress?.({ step: "Reading results", fraction: index++ / places.length });
    yield saved;
  }
}

/** Every result.json at any depth under the paths, one at a time. */
export async function* savedResults(
  paths: string[],
  onProgress?: (progress: Progress) => void,
  wanted?: Wanted,
): AsyncGenerator<SavedResult> {
  yield* resultsAt(await resultPlaces(paths), onProgress, wanted);
}
