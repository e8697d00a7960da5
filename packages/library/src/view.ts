import { basename } from "node:path";
import { explainError, explainFileError, openRecording } from "@sleepgate/analysis/files";
import { type Edf, InputError } from "@sleepgate/edf-core";
import { scoringOfFile } from "@sleepgate/folders";
import { labScoringOf } from "@sleepgate/review";
import { LIMITS, type Result, type Scoring } from "@sleepgate/schemas";
import { completeScoring } from "@sleepgate/scoring";
import { analyzeFile } from "./analyze.ts";
import { checkAnalyzeOptions } from "./check-options.ts";
import type { AnalyzeFileOptions } from "./options.ts";
import { findResult, whyNotOf } from "./viewer/find-result.ts";
import { serveViewer, type Viewer } from "./viewer/server.ts";

export type { Viewer };

/** The options of {@link viewFile}. Those of an analysis apply only when there is no result yet. */
export interface ViewOptions extends Omit<AnalyzeFileOptions, "out" | "export"> {
  /**
   * The night's result, or where it is: a results folder, the night's own folder, or its result.json.
   * If a folder holds none, the night is analysed into it. A result of another recording is refused.
   */
  result?: Result | string;
  /** A results folder to look in when `result` is not given. Nothing is written to it. */
  lookIn?: string;
  /** 0 takes a free one. By default 8790, or a free one if that is in use. */
  port?: number;
}

/**
 * Serves the viewer for one recording on 127.0.0.1, until it is closed. It analyses the night if there is no result.
 *
 * @example
 * ```ts
 * const viewer = await viewFile("night.edf", { result: "results", scoring: "night-nsrr.xml" });
 * console.log(`Open ${viewer.url}`);
 * // Later: await viewer.close();
 * ```
 */
export async function viewFile(path: string, options: ViewOptions = {}): Promise<Viewer> {
  const { result: given, lookIn, port, ...analysis } = options;
  checkAnalyzeOptions(analysis);
  const recording = await openRecording(path, { maxSignals: LIMITS.signals }).catch((error: unknown) => {
    throw explainFileError(path, error);
  });
  try {
    const { edf } = recording;
    const earlier = await earlierResult(path, edf, options);
    const out = typeof given === "string" ? given : undefined;
    const result = earlier ?? (await analyzeFile(path, { ...analysis, out }));
    // A fresh analysis has already said what there is to say about the scoring files.
    const lab = await labScoring(path, edf, result, earlier ? analysis : { ...analysis, onWarning: undefined });
    return await serveViewer(recording, { name: basename(path), result, lab }, port);
  } catch (error) {
    await recording.close();
    throw explainError(error);
  }
}

async function earlierResult(path: string, edf: Edf, { result, lookIn }: ViewOptions): Promise<Result | null> {
  if (typeof result === "string") return findResult(result, path, edf);
  if (result) {
    const reason = await whyNotOf(edf, result);
    if (reason) throw new InputError("other-recording", `${path} is not the recording behind this result: ${reason}.`);
    return result;
  }
  // Nobody named this folder, so what is wrong with it only means analysing afresh.
  return lookIn === undefined ? null : findResult(lookIn, path, edf).catch(() => null);
}

/** The scoring that was named, else the one in the result, else the recording's own annotations. */
async function labScoring(path: string, edf: Edf, result: Result, options: ViewOptions): Promise<Scoring | null> {
  const isNamed = [options.scoring ?? []].flat().length > 0;
  const inResult = labScoringOf(result);
  if (!isNamed && inResult) return inResult;
  const named = isNamed
    ? await scoringOfFile(path, edf, options, (message) => options.onWarning?.(message))
    : undefined;
  return completeScoring(named, (await edf.timeline()).annotations) ?? null;
}
