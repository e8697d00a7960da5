import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { waitForLock } from "@sleepgate/disk";
import { InputError } from "@sleepgate/edf-core";
import type { Progress } from "@sleepgate/schemas";
import { type Manifest, readBundle } from "@sleepgate/sleepfm";
import { sleepgateHome } from "../files/home.ts";

export interface Notices {
  onNotice?(line: string): void;
  onProgress?(progress: Progress): void;
}

/** The bundle that is used when no other is named. */
export function defaultModelFolder(): string {
  return join(sleepgateHome(), "models", "sleepfm");
}

const isInstalled = (folder: string): boolean => existsSync(join(folder, "manifest.json"));

/** The tasks of a cluster job share one home, and all of them find the model missing at the same moment. */
const lockDownloads = (): Promise<AsyncDisposable> => waitForLock(join(sleepgateHome(), "downloads", "lock"));

/** Downloads the released model as the default one, going on from where an earlier download stopped. */
export async function pullDefaultModel(notices: Notices = {}): Promise<Manifest> {
  await using _ = await lockDownloads();
  return await pull(notices);
}

async function pull({ onNotice, onProgress }: Notices): Promise<Manifest> {
  const { LICENCE_FACTS, pullModel } = await import("@sleepgate/sleepfm/install");
  const downloads = join(sleepgateHome(), "downloads", "sleepfm");
  const manifest = await pullModel(defaultModelFolder(), { downloads, onProgress });
  for (const fact of LICENCE_FACTS) onNotice?.(fact);
  return manifest;
}

/** The folder that `--model` stands for, or null for "none". What is not there yet is downloaded or generated. */
export async function resolveModel(choice: string | undefined, notices: Notices = {}): Promise<string | null> {
  if (choice === "none") return null;
  if (choice === "untrained") {
    const folder = join(sleepgateHome(), "models", "untrained");
    if (isInstalled(folder)) return folder;
    const { untrainedSource, writeBundle } = await import("@sleepgate/sleepfm/install");
    await writeBundle(untrainedSource(), folder, { replace: false });
    return folder;
  }
  if (choice !== undefined) return resolve((await readBundle(choice)).folder);
  if (isInstalled(defaultModelFolder())) return defaultModelFolder();
  try {
    await using _ = await lockDownloads();
    if (!isInstalled(defaultModelFolder())) await pull(notices);
    return defaultModelFolder();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const ways =
      "Use sleepgate model import DIR on a copy of SleepFM, or go on with --model none or --model untrained.";
    throw new InputError(error.code, `${error.message} ${ways}`, { cause: error });
  }
}
