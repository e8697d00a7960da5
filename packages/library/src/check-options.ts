import { InputError } from "@sleepgate/edf-core";
import { AnalysisOptions, PositionCodes } from "@sleepgate/schemas";
import * as z from "zod";

const Path = z.string().min(1);
const Callback = z.custom((value) => typeof value === "function", "Expected a function");
/** What may be a file's path is checked when it is read. */
const TextOrObject = z.union([Path, z.looseObject({})], "Expected a path or an object");

const ModelOptions = z.strictObject({
  model: Path,
  device: z.enum(["auto", "cpu", "cuda"]),
  threads: z.int().min(1).max(256),
  onDownload: Callback,
  onNotice: Callback,
});

const ScoringOptions = z.strictObject({
  labels: TextOrObject,
  stageNumbers: z.string(),
  stageColumn: z.string(),
  epochSeconds: z.number().min(1).max(300),
  eventTimes: z.enum(["start", "end"]),
});

const ScanOptions = ScoringOptions.extend({
  demographics: Path,
  idColumn: z.string(),
  scoring: z.union([Path, z.array(Path)], "Expected a path, or a list of paths"),
  out: Path,
});

const AnalyzeOptions = ModelOptions.extend({
  ...AnalysisOptions.shape,
  channels: TextOrObject,
  roles: TextOrObject,
  positionCodes: z.union([z.string(), PositionCodes], 'Expected codes such as "1=left,2=supine"'),
  model: z.union([Path, z.looseObject({ id: z.string() })], "Expected a bundle's folder, or an awaited loadModel()"),
  cohort: Path,
  heads: Path,
  scorer: Path,
  ...ScanOptions.shape,
  night: z.string(),
  shard: z.string('Expected a text such as "2/8"'),
  jobs: z.union([z.int().min(1).max(256), z.literal("auto")], 'Expected a whole number from 1 to 256, or "auto"'),
  onScan: Callback,
  force: z.boolean(),
  export: z.array(z.enum(["inputs", "embeddings", "logits"])),
  signal: z.instanceof(AbortSignal),
  onProgress: Callback,
  onWarning: Callback,
});

const FitScorerOptions = AnalyzeOptions.omit({
  only: true,
  cohort: true,
  heads: true,
  scorer: true,
  export: true,
  night: true,
  force: true,
  jobs: true,
  shard: true,
});

/** A script may be plain JavaScript, where a misspelt option would otherwise change the figures without a word. */
function check(schema: z.ZodObject, options: object): void {
  const [issue] = schema.partial().safeParse(options).error?.issues ?? [];
  if (!issue) return;
  const subject = issue.path.length > 0 ? `The option ${issue.path.join(".")}` : "The options";
  throw new InputError("bad-option", `${subject} cannot be used. ${issue.message}.`);
}

export const checkModelOptions = (options: object): void => check(ModelOptions, options);
export const checkScoringOptions = (options: object): void =>
  check(ScoringOptions.extend({ recording: Path }), options);
export const checkAnalyzeOptions = (options: object): void => check(AnalyzeOptions, options);
export const checkFitScorerOptions = (options: object): void => check(FitScorerOptions, options);
export const checkScanOptions = (options: object): void => check(ScanOptions, options);

/** One path or several, as a list. */
export function checkedPaths(paths: string | string[]): string[] {
  const list = [paths].flat();
  if (list.length > 0 && list.every((path) => typeof path === "string")) return list;
  throw new InputError("bad-path", "Give the path of a recording or of a folder, as a string.");
}
