// A study's files on disk.
import { open, readdir, realpath, stat } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { explainError } from "@sleepgate/analysis/files";
import { InputError } from "@sleepgate/edf-core";
import { compareNames, type StudyFile } from "@sleepgate/nights";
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

async function headOf(path: string, length: number): ReturnType<StudyFile["head"]> {
  const stats = await stat(path);
  if (!stats.isFile()) throw new InputError("not-a-file", "This is not a file. Name a recording.");
  await using file = await open(path);
  const bytes = new Uint8Array(Math.min(length, stats.size));
  const { bytesRead } = await file.read(bytes, 0, bytes.length, 0);
  return { bytes: bytes.subarray(0, bytesRead), size: stats.size };
}

/** A file that cannot be read is a fault of its own, and does not stop a scan. */
export function studyFile(path: string): StudyFile {
  return {
    path,
    head: (length) =>
      headOf(path, length).catch((cause: unknown) => {
        const error = explainError(cause);
        throw new InputError(
          error instanceof InputError ? error.code : "bad-path",
          error.message.replace(`${path}: `, ""),
          { cause },
        );
      }),
  };
}
