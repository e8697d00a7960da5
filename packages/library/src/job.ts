import { parseFile } from "@sleepgate/analysis/files";
import { InputError } from "@sleepgate/edf-core";
import { type Job, parseShard, type Search } from "@sleepgate/folders";
import { parsePositionCodes, parseRoles } from "@sleepgate/psg";
import { type AnalysisOptions, ChannelMap, type RoleMap } from "@sleepgate/schemas";
import { decodeText } from "@sleepgate/tables";
import type { AnalyzeFolderOptions, NightOptions, ScanOptions } from "./options.ts";

/** All of a job but how its nights are analysed, which is done here by the library and elsewhere by a service. */
export async function describeJob(
  paths: string[],
  options: AnalyzeFolderOptions,
): Promise<Omit<Job, "settings" | "process">> {
  const { out, force, signal, onScan, onProgress, onWarning } = options;
  const nightOptions = await readNightOptions(options);
  const shard = options.shard === undefined ? undefined : parseShard(options.shard);
  const listeners = { onScan, onProgress, onWarning };
  return { ...searchOf(paths, options), out, force, shard, options: nightOptions, signal, ...listeners };
}

export function searchOf(paths: string[], options: Omit<ScanOptions, "out"> & { night?: string }): Search {
  const { night, demographics, idColumn, scoring, labels, stageNumbers, stageColumn, epochSeconds, eventTimes } =
    options;
  const scorings = { scoring, labels, stageNumbers, stageColumn, epochSeconds, eventTimes };
  return { paths, night, demographics, idColumn, scorings };
}

async function readNightOptions(given: NightOptions): Promise<AnalysisOptions> {
  const { age, sex, rules, from, to, only, positionCodes } = given;
  const options = {
    age,
    sex,
    rules,
    channels: await readChannelMap(given.channels),
    roles: await readRoles(given.roles),
    positionCodes: typeof positionCodes === "string" ? parsePositionCodes(positionCodes) : positionCodes,
    from,
    to,
    only,
  };
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
}

async function readRoles(given: NightOptions["roles"]): Promise<RoleMap | undefined> {
  if (given === undefined) return undefined;
  return typeof given === "string" ? parseFile(given, parseRoles) : parseRoles(JSON.stringify(given));
}

async function readChannelMap(given: NightOptions["channels"]): Promise<ChannelMap | undefined> {
  if (given === undefined) return undefined;
  const isPath = typeof given === "string";
  const text = isPath ? await parseFile(given, decodeText) : JSON.stringify(given);
  try {
    const entries = Object.entries(JSON.parse(text));
    if (entries.length === 0) throw new RangeError("No modality is named");
    return ChannelMap.parse(Object.fromEntries(entries.map(([name, labels]) => [name.trim().toUpperCase(), labels])));
  } catch (cause) {
    const subject = isPath ? given : "The option channels";
    const fault = cause instanceof SyntaxError ? "is not valid JSON. It must" : "must";
    const message = `${subject} ${fault} map BAS, RESP, EKG or EMG to lists of labels, as in {"BAS": ["C3-M2"]}.`;
    throw new InputError("bad-channels", message, { cause });
  }
}
