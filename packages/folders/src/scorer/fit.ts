import { access, constants, mkdir } from "node:fs/promises";
import { dirname } from "node:path";
import type { Model } from "@sleepgate/analysis";
import { explainError, writeAtomically } from "@sleepgate/analysis/files";
import { InputError } from "@sleepgate/edf-core";
import { renderScorerStudy } from "@sleepgate/report/scorer";
import type { Progress, ScorerFile } from "@sleepgate/schemas";
import type { ScorerStudy } from "@sleepgate/scorer/findings";
import { checkEnoughPeople, fitLessons } from "@sleepgate/scorer/fit";
import { isFolder } from "../files.ts";
import { checkAnyFound, findNights } from "../find.ts";
import { refuseToOverwrite } from "../heads/files.ts";
import type { Job } from "../job.ts";
import { scanOf } from "../scan.ts";
import type { Search } from "../search.ts";
import { Sidecars } from "../sidecars.ts";
import { readLessons } from "./lessons.ts";
import { openShelf } from "./shelf.ts";

export interface FitJob extends Search, Pick<Job, "options" | "signal" | "onScan" | "onWarning"> {
  /** The scorer's path. Without it, nothing is written. */
  out?: string;
  /** The options that may be paths of JSON files, which the scorer must not replace. */
  optionFiles: unknown[];
  onProgress?(progress: Progress): void;
}

/** What {@link fitScorer} found, and what it wrote. */
export interface FittedScorer {
  study: ScorerStudy;
  /** What the file holds. Null when nothing was learnt. */
  scorer: ScorerFile | null;
  /** The scorer's path. Null when nothing was learnt, or no `out` was given. */
  file: string | null;
  /** The page's path, beside the scorer's. It is written even when nothing was learnt. */
  page: string | null;
}

/** Roughly how much of a fit goes on reading the nights. */
const READING_SHARE = 0.85;

const pageBeside = (out: string): string => out.replace(/\.json$/i, ".html");

/** A slip here would otherwise show only after every night has been read, or would replace one of the inputs. */
async function checkOut(out: string, inputs: unknown[]): Promise<void> {
  if (pageBeside(out) === out || (await isFolder(out))) {
    throw new InputError("usage", `${out} cannot be the scorer's file. Give --out a file's name that ends in .json.`);
  }
  await refuseToOverwrite([out, pageBeside(out)], inputs);
  await mkdir(dirname(out), { recursive: true });
  await access(dirname(out), constants.W_OK);
}

async function write(out: string, { study, scorer }: Pick<FittedScorer, "study" | "scorer">): Promise<FittedScorer> {
  const page = pageBeside(out);
  if (scorer) await writeAtomically(out, `${JSON.stringify(scorer)}\n`);
  await writeAtomically(page, renderScorerStudy(study));
  return { study, scorer, file: scorer && out, page };
}

/** Finds the scored nights, learns from them, and writes the scorer and its page. The model is opened only if needed. */
export async function fitScorerOn(job: FitJob, openModel: () => Promise<Model | null>): Promise<FittedScorer> {
  const { out, signal, onProgress, onWarning } = job;
  const sidecars = new Sidecars();
  const finds = await findNights(job, sidecars);
  checkAnyFound(finds, job.paths);
  if (out !== undefined) await checkOut(out, [...job.optionFiles, ...finds.nights.flatMap(({ scorings }) => scorings)]);
  job.onScan?.(scanOf(finds));
  for (const warning of finds.warnings) onWarning?.(warning);
  for (const { error } of finds.unreadable) onWarning?.(explainError(error).message);
  checkEnoughPeople(new Set(finds.nights.map((night) => night.person || night)).size, "People found");

  const model = await openModel();
  using shelf = openShelf();
  const { lessons, warnings } = await readLessons(
    finds.nights,
    { job, model, sidecars },
    {
      shelve: shelf.shelve,
      onWarning,
      onProgress: ({ position, total, fraction }) =>
        onProgress?.({ step: `Reading night ${position} of ${total}`, fraction: READING_SHARE * fraction }),
    },
  );
  const { study, scorer } = await fitLessons(lessons, {
    model: model && { id: model.id, weights: model.weights },
    signal,
    onProgress: ({ step, fraction }) =>
      onProgress?.({ step, fraction: READING_SHARE + (1 - READING_SHARE) * fraction }),
  });
  const fitted = { scorer, study: { ...study, warnings: [...study.warnings, ...warnings] } };
  return out === undefined ? { ...fitted, file: null, page: null } : write(out, fitted);
}
