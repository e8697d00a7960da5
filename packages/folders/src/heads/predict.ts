import { parseFile, writeAtomically } from "@sleepgate/analysis/files";
import { InputError } from "@sleepgate/edf-core";
import { covariateValuesFor, type Scorable, type StudyPlan, weightsWarnings } from "@sleepgate/heads";
import { applyHeads, type Person } from "@sleepgate/heads/apply";
import { matchPeople, readPeople } from "@sleepgate/nights";
import type { HeadScore, HeadsFile, Progress, Warning, Weights } from "@sleepgate/schemas";
import { toCsv } from "@sleepgate/tables/write";
import { predictionColumns } from "../digest.ts";
import { keysIn } from "../features-table.ts";
import { explained, headsFrom, planFrom, readTableFile, refuseToOverwrite } from "./files.ts";
import { type ResultPlace, resultPlaces, resultsAt, type SavedResult } from "./saved-results.ts";

/** The options of `predictFromResults`. */
export interface PredictOptions {
  /** A heads file's path, or what `fitHeads` or `readHeads` gave. */
  heads: string | HeadsFile;
  /** The path of a table of ages and sexes, which are taken before the results' own. */
  demographics?: string;
  /** The path of a table with the covariates that the heads were fitted with. By default that of `demographics`. */
  covariates?: string;
  /** A plan file's path, or what it would hold, for that table's `id`, `visit` and `missing`. */
  plan?: string | StudyPlan;
  /** The heading of the column that names the nights. By default the values decide. */
  idColumn?: string;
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

type People = { people: Person[]; warnings: Warning[] };

async function demographicsOf(places: ResultPlace[], { demographics, idColumn }: PredictOptions): Promise<People> {
  if (demographics === undefined) return { people: [], warnings: [] };
  return parseFile(demographics, async (bytes) => {
    const { people, warnings } = matchPeople(await readPeople(bytes), places, { idColumn });
    const unmatched = people.filter(({ status }) => status !== "found").length;
    const message = `Nights with no row in ${demographics}, which keep their own age and sex: ${unmatched}.`;
    return {
      people: people.map((person) => {
        if (person.status === "refused") throw person.error;
        return person.status === "found" ? { age: person.age, sex: person.sex } : {};
      }),
      warnings: unmatched > 0 ? [...warnings, { code: "unmatched-nights", message }] : warnings,
    };
  });
}

/** Each night's age, sex and covariates, as far as the user's tables give them. */
async function peopleOf(places: ResultPlace[], heads: HeadsFile, options: PredictOptions): Promise<People> {
  const { people, warnings } = await demographicsOf(places, options);
  const path = options.covariates ?? options.demographics;
  const table = path === undefined ? undefined : await readTableFile(path);
  const covariates = await covariateValuesFor(heads, places, table, await planFrom(options.plan, options.idColumn));
  return {
    people: covariates.values.map((values, night) => ({ ...people[night], covariates: values })),
    warnings: path === options.demographics ? warnings : [...warnings, ...covariates.warnings],
  };
}

function scoresOf({ file, result }: SavedResult, heads: HeadsFile, person: Person): HeadScore[] | undefined {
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
  await refuseToOverwrite([out], [options.heads, options.demographics, options.covariates, options.plan, ...results]);
  const heads = await headsFrom(options.heads);
  const places = await resultPlaces(results);
  const { people, warnings } = await peopleOf(places, heads, options);

  const model = { id: heads.modelId, weights: heads.weights };
  const predictions: Predictions = { model, nights: [], warnings: [...weightsWarnings(heads.weights), ...warnings] };
  let night = 0;
  for await (const saved of resultsAt(places, onProgress)) {
    const { id, file } = saved;
    const scores = scoresOf(saved, heads, people[night++]);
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
