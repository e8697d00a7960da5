import { parseFile, writeAtomically } from "@sleepgate/analysis/files";
import { InputError } from "@sleepgate/edf-core";
import { type Scorable, weightsWarnings } from "@sleepgate/heads";
import { applyHeads, readHeads } from "@sleepgate/heads/apply";
import { type Demographics, readDemographics } from "@sleepgate/nights";
import type { HeadScore, HeadsFile, Progress, Warning, Weights } from "@sleepgate/schemas";
import { toCsv } from "@sleepgate/tables/write";
import { predictionColumns } from "../digest.ts";
import { keysIn } from "../features-table.ts";
import { type SavedResult, savedResults } from "./saved-results.ts";
import { explained, refuseToOverwrite } from "./study.ts";

/** The options of `predictFromResults`. */
export interface PredictOptions {
  /** A heads file's path, or what `fitHeads` or `readHeads` gave. */
  heads: string | HeadsFile;
  /** The path of a table of ages and sexes, which are taken before the results' own. */
  demographics?: string;
  /** The path of a CSV file to write, with a row for each night. */
  out?: string;
  onProgress?(progress: Progress): void;
}

/** What heads say of each of a folder's nights. */
export interface Predictions {
  model: { id: string; weights: Weights };
  /** `id` is the name of the night's results folder, and `file` the path of its result. */
  nights: { id: string; file: string; heads: HeadScore[] }[];
  warnings: Warning[];
}

function scoresOf(
  { file, id, path, result }: SavedResult,
  heads: HeadsFile,
  demographics?: Demographics,
): HeadScore[] | undefined {
  const person = demographics?.(path) ?? demographics?.(id) ?? {};
  try {
    return applyHeads<Scorable>(result, heads, person).heads;
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.code, `${file}: ${error.message}`) : error;
  }
}

function predictionsCsv({ model, nights }: Predictions): string {
  const rows = nights.map(({ heads }) => predictionColumns(heads));
  const columns = keysIn(rows);
  return toCsv(
    ["id", "weights", ...columns, "notes"],
    nights.map(({ id, heads }, at) => [
      id,
      model.weights,
      ...columns.map((column) => rows[at][column]),
      heads.flatMap(({ name, notes }) => notes.map((note) => `${name}: ${note}`)).join(" "),
    ]),
  );
}

async function predict(results: string[], options: PredictOptions): Promise<Predictions> {
  const { out, onProgress } = options;
  const headsPath = typeof options.heads === "string" ? options.heads : undefined;
  await refuseToOverwrite(out === undefined ? [] : [out], [headsPath, options.demographics, ...results]);
  const heads = typeof options.heads === "string" ? await readHeads(options.heads) : options.heads;
  const demographics =
    options.demographics === undefined ? undefined : await parseFile(options.demographics, readDemographics);

  const model = { id: heads.modelId, weights: heads.weights };
  const predictions: Predictions = { model, nights: [], warnings: weightsWarnings(heads.weights) };
  for await (const saved of savedResults(results, onProgress)) {
    const { id, file } = saved;
    const scores = scoresOf(saved, heads, demographics);
    if (scores) predictions.nights.push({ id, file, heads: scores });
    else
      predictions.warnings.push({ code: "no-embedding", message: `${file} has no night embedding, and was left out.` });
  }
  if (predictions.nights.length === 0) {
    throw new InputError("no-results", "No result holds the model's outputs. Analyse the nights with a model.");
  }
  if (out !== undefined) await writeAtomically(out, predictionsCsv(predictions));
  return predictions;
}

/**
 * Applies heads to the results that `analyze` has written, and leaves those as they are. Another model's are refused.
 *
 * @example
 * const { nights } = await predictFromResults("new-results", { heads: "heads.json" });
 * console.log(nights[0].id, nights[0].heads[0].risks);
 */
export function predictFromResults(results: string | string[], options: PredictOptions): Promise<Predictions> {
  return predict([results].flat(), options).catch(explained);
}
