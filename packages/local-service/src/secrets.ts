import { randomBytes } from "node:crypto";
import { readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { renameWhenFree } from "@sleepgate/disk";
import { InputError } from "@sleepgate/edf-core";
import * as z from "zod";

const Secrets = z.object({
  version: z.literal(1),
  adminKey: z.string(),
  runnerKey: z.string(),
  statsKey: z.string(),
  signingKey: z.string(),
  storageKeyId: z.string(),
  storageKey: z.string(),
  /** Issued by the Worker, once it has first run. */
  apiKey: z.string().optional(),
});
export type Secrets = z.infer<typeof Secrets>;

const pathIn = (state: string): string => join(state, "secrets.json");
const draw = (prefix = ""): string => prefix + randomBytes(32).toString("hex");

export async function saveSecrets(state: string, secrets: Secrets): Promise<void> {
  const draft = `${pathIn(state)}.new`;
  await writeFile(draft, JSON.stringify(secrets, null, 2), { mode: 0o600 });
  await renameWhenFree(draft, pathIn(state));
}

/** The state folder's own secrets, which are drawn on first use. */
export async function loadSecrets(state: string): Promise<Secrets> {
  try {
    return Secrets.parse(JSON.parse(await readFile(pathIn(state), "utf8")));
  } catch (error) {
    const { code }: NodeJS.ErrnoException = error as Error;
    if (!code) throw new InputError("bad-state", `${pathIn(state)} is damaged. Remove it to get new keys.`);
    if (code !== "ENOENT") throw error;
  }
  const secrets: Secrets = {
    version: 1,
    adminKey: draw("sg_admin_"),
    runnerKey: draw("sg_runner_"),
    statsKey: draw("sg_stats_"),
    signingKey: draw(),
    storageKeyId: draw(),
    storageKey: draw(),
  };
  await saveSecrets(state, secrets);
  return secrets;
}
