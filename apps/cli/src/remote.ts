import { mkdir, readFile, rm } from "node:fs/promises";
import { join } from "node:path";
import { sleepgateHome, writeAtomically } from "@sleepgate/analysis/files";
import type { Client, ResumeStore, StudyProgress } from "@sleepgate/client";
import type { Night, Processed } from "@sleepgate/folders";
import type { Progress } from "@sleepgate/schemas";

function folderStore(folder: string): ResumeStore {
  return {
    getItem: (key) => readFile(join(folder, key), "utf8").catch(() => null),
    async setItem(key, value) {
      await mkdir(folder, { recursive: true, mode: 0o700 });
      await writeAtomically(join(folder, key), value);
    },
    removeItem: (key) => rm(join(folder, key), { force: true }),
  };
}

/** One bar, whose first half is the upload and whose second is the analysis. */
function overall({ status, fraction, step = status, queuePosition }: StudyProgress): Progress {
  return {
    step: queuePosition ? `queued, number ${queuePosition}` : step,
    fraction: (status === "uploading" ? fraction : 1 + fraction) / 2,
  };
}

/** Has a service analyse one night. If this is interrupted, the same call goes on where it stopped. */
export async function analyzeRemotely(
  { studies }: Client,
  { edf, options, scoring, onProgress }: Night,
  { keepIdentity }: { keepIdentity?: boolean } = {},
): Promise<Processed> {
  let id = "";
  const result = await studies.analyze(edf.source, {
    ...options,
    scoring,
    keepIdentity,
    resume: folderStore(join(sleepgateHome(), "uploads")),
    onCreated(study) {
      id = study.id;
    },
    onProgress: (progress) => onProgress(overall(progress)),
  });

  async function files(): Promise<Record<string, Uint8Array>> {
    const { artifacts } = await studies.get(id);
    const downloads = artifacts.map(async ({ name }) => [name, await studies.artifact(id, name)] as const);
    return Object.fromEntries(await Promise.all(downloads));
  }
  return { result, files };
}
