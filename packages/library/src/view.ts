import { basename } from "node:path";
import { explainError } from "@sleepgate/analysis/files";
import { type Edf, InputError } from "@sleepgate/edf-core";
import { isOneRecording, type OpenNight, openOnlyNight } from "@sleepgate/folders";
import type { NamedNight } from "@sleepgate/nights";
import { labScoringOf } from "@sleepgate/review";
import type { Result, Scoring } from "@sleepgate/schemas";
import { readScorer } from "@sleepgate/scorer";
import { completeScoring } from "@sleepgate/scoring";
import { analyzeOne } from "./analyze.ts";
import { checkAnalyzeOptions, checkedPaths } from "./check-options.ts";
import { searchOf } from "./job.ts";
import type { AnalyzeFileOptions } from "./options.ts";
import { findResult, whyNotOf } from "./viewer/find-result.ts";
import type { Viewer } from "./viewer/server.ts";

export type { Viewer };

/** The options of {@link viewFile}. Those of an analysis apply only when there is no result yet, or none by `scorer`. */
export interface ViewOptions extends Omit<AnalyzeFileOptions, "out" | "export"> {
  /**
   * The night's result, or where it is: a results folder, the night's own folder, or its result.json.
   * If a folder holds none, the night is analysed into it. A result of another recording is refused.
   */
  result?: Result | string;
  /** The id of the night to show, where a folder or a table has several. */
  night?: string;
  /** A results folder to look in when `result` is not given. Nothing is written to it. */
  lookIn?: string;
  /** 0 takes a free one. By default 8790, or a free one if that is in use. */
  port?: number;
}

/**
 * Serves the viewer for one night on 127.0.0.1, until it is closed. It analyses the night if there is no result.
 *
 * @param path A recording, the several files of one, a folder or a table of nights.
 * @example
 * ```ts
 * const viewer = await viewFile("night.edf", { result: "results", scoring: "night-nsrr.xml" });
 * console.log(`Open ${viewer.url}`);
 * // Later: await viewer.close();
 * ```
 */
export async function viewFile(path: string | string[], options: ViewOptions = {}): Promise<Viewer> {
  const { result: given, lookIn, port, ...analysis } = options;
  checkAnalyzeOptions(analysis);
  const paths = checkedPaths(path);
  const isOneNight = (await Promise.all(paths.map((each) => isOneRecording([each])))).every(Boolean);
  const night = await openOnlyNight({ ...searchOf(paths, analysis), isOneNight }).catch((error: unknown) => {
    throw explainError(error);
  });
  try {
    const { id, recordings } = night.found;
    const saved = await earlierResult({ id, path: recordings[0] }, night.edf, options);
    const earlier = saved && (await isByScorer(saved, analysis.scorer)) ? saved : null;
    // A result that lacks the scorer is still the user's, and is not written over.
    const out = typeof given === "string" && !saved ? given : undefined;
    const result = earlier ?? (await analyzeOne(paths, { ...analysis, out }, isOneNight));
    // A fresh analysis has already said what there is to say about the scoring files.
    for (const warning of earlier ? night.warnings : []) analysis.onWarning?.(warning);
    const lab = await labScoring(night, night.found.scorings.length > 0, result);
    const name = recordings.length > 1 ? id : basename(recordings[0]);
    // Node's HTTP module takes a twentieth of a second to load, which every analysis would pay.
    const { serveViewer } = await import("./viewer/server.ts");
    return await serveViewer(night, { name, result, lab }, port);
  } catch (error) {
    await night.close();
    throw explainError(error);
  }
}

async function earlierResult(night: NamedNight, edf: Edf, { result, lookIn }: ViewOptions): Promise<Result | null> {
  if (typeof result === "string") return findResult(result, night, edf);
  if (result) {
    const reason = await whyNotOf(edf, result);
    if (!reason) return result;
    throw new InputError("other-recording", `${night.path} is not the recording behind this result: ${reason}.`);
  }
  // Nobody named this folder, so what is wrong with it only means analysing afresh.
  return lookIn === undefined ? null : findResult(lookIn, night, edf).catch(() => null);
}

async function isByScorer({ learned }: Result, scorerPath: string | undefined): Promise<boolean> {
  return scorerPath === undefined || learned?.scorerId === (await readScorer(scorerPath)).id;
}

/** The night's scoring files, else the scoring in the result, else the recording's own annotations. */
async function labScoring(night: OpenNight, hasFiles: boolean, result: Result): Promise<Scoring | null> {
  const inResult = labScoringOf(result);
  if (!hasFiles && inResult) return inResult;
  return completeScoring(await night.readScoring(), (await night.edf.timeline()).annotations) ?? null;
}
