// A study's files on disk.
import { existsSync } from "node:fs";
import { open, readdir, realpath, stat } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { explainError } from "@sleepgate/analysis/files";
import { type ByteSource, InputError } from "@sleepgate/edf-core";
import { companionsIn, compareNames, identify, type StudyFile } from "@sleepgate/nights";
import { readLedger } from "./ledger.ts";

/** A folder below the given one that could not be listed. */
export interface Unreadable {
  path: string;
  error: unknown;
}

export const isFolder = async (path: string): Promise<boolean> =>
  (await stat(path).catch(() => null))?.isDirectory() ?? false;

/** Every file at any depth, but for hidden ones and earlier results. Links are followed once. */
export async function filesUnder(folder: string, unreadable: Unreadable[]): Promise<string[]> {
  const files: string[] = [];
  const seen = new Set<string>();
  async function walk(current: string): Promise<void> {
    const real = await realpath(current);
    if (seen.has(real)) return;
    seen.add(real);
    const entries = await readdir(current, { withFileTypes: true });
    const mayHoldResults = entries.some(({ name }) => name.startsWith(".sleepgate"));
    const results = new Set((mayHoldResults ? await readLedger(current) : []).map((entry) => entry.folder));
    for (const entry of entries.sort((a, b) => compareNames(a.name, b.name))) {
      if (entry.name.startsWith(".") || results.has(entry.name)) continue;
      if (results.size > 0 && entry.isFile() && OVERVIEW.test(entry.name)) continue;
      const path = join(current, entry.name);
      if (entry.isDirectory() || (entry.isSymbolicLink() && (await isFolder(path)))) {
        await walk(path).catch((error: unknown) => unreadable.push({ path, error }));
      } else if (entry.isFile() || entry.isSymbolicLink()) files.push(path);
    }
  }
  await walk(folder);
  return withoutResults(files);
}

const OVERVIEW = /^((summary|features|conditions)\.csv|index\.html)$/;
const EXPORT =
  /^((hypnogram|events|conditions|beats|spindles|slow-waves)\.csv|annotations\.edf|result\.json|report\.html|embeddings\.hdf5)$/;

/** What Sleepgate wrote is no lab's scoring, though `hypnogram.csv` and `events.csv` could pass for one. */
export function withoutResults(paths: string[]): string[] {
  const results = new Set(paths.filter((path) => basename(path) === "result.json").map(dirname));
  return paths.filter((path) => !(results.has(dirname(path)) && EXPORT.test(basename(path))));
}

/** A file that cannot be read is a fault of its own, and does not stop a scan. */
function faultOf(path: string, cause: unknown): InputError {
  const error = explainError(cause);
  const code = error instanceof InputError ? error.code : "bad-path";
  return new InputError(code, error.message.replace(`${path}: `, ""), { cause });
}

/** It holds no handle between reads, since a scan has ten thousand of these. */
async function sourceAt(path: string): Promise<ByteSource> {
  const stats = await stat(path);
  if (!stats.isFile()) throw new InputError("not-a-file", "This is not a file. Name a recording.");
  async function read(offset: number, length: number): Promise<Uint8Array> {
    await using file = await open(path);
    const { buffer, bytesRead } = await file.read(new Uint8Array(length), 0, length, offset);
    return buffer.subarray(0, bytesRead);
  }
  return {
    size: stats.size,
    read: (offset, length) => read(offset, length).catch((cause) => Promise.reject(faultOf(path, cause))),
  };
}

export function studyFile(path: string): StudyFile {
  return {
    path,
    open: () => sourceAt(path).catch((cause) => Promise.reject(faultOf(path, cause))),
    beside: async (name) => (existsSync(join(dirname(path), name)) ? studyFile(join(dirname(path), name)) : null),
  };
}

/** A recording's file, and any others that its header names. */
export async function filesOfRecording(path: string): Promise<string[]> {
  return /\.[eb]df$/i.test(path) ? [path] : [path, ...companionsIn(await identify(studyFile(path)))];
}
