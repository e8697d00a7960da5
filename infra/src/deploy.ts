import { mkdtempDisposable, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { sleepgateHome } from "@sleepgate/analysis/files";
import { Settings } from "../../apps/edge/src/settings.ts";
import { deployedConfig, readWorkerConfig } from "./config.ts";
import { corsRules, deployedCorsOrigins, ownOrigins } from "./cors.ts";
import { migrate } from "./migrations.ts";
import { bucket, database, namespace, queue, type Resource } from "./resources.ts";
import { GENERATED, missingSecrets, SUPPLIED } from "./secrets.ts";
import { wranglerIn } from "./wrangler.ts";

export interface Deployment {
  accountId: string;
  vars: Record<string, string>;
  /** Contacts nobody: says what would be done, and has wrangler bundle and check the Worker. */
  dryRun: boolean;
  say(line: string): void;
}

/** Every step looks before it acts or sets a final state, so a run may be repeated, also after it broke off. */
export async function deploy({ accountId, vars, dryRun, say }: Deployment): Promise<void> {
  await using folder = await mkdtempDisposable(join(tmpdir(), "sleepgate-deploy-"));
  const wrangler = wranglerIn(folder.path);
  const config = readWorkerConfig();
  const [{ database_name: databaseName, migrations_dir: migrationsFolder }] = config.d1_databases;
  const bucketName = config.r2_buckets[0].bucket_name;
  const keyFile = join(sleepgateHome(), "deployments", `${accountId}-${config.name}.env`);

  async function step(what: string, ...command: string[]): Promise<void> {
    say(`${dryRun ? "Would" : "Going to"} ${what}`);
    if (!dryRun) await wrangler(...command);
  }

  async function ensure({ kind, name, find, create }: Resource): Promise<string> {
    const found = dryRun ? null : await find(wrangler);
    if (found) say(`Found the ${kind} ${name}`);
    else await step(`create the ${kind} ${name}${dryRun ? ", if it is missing" : ""}`, ...create);
    const id = dryRun ? name : (found ?? (await find(wrangler)));
    if (!id) throw new Error(`The ${kind} ${name} was created but is not listed yet. Run this again.`);
    return id;
  }

  function setRules(kind: "cors" | "lifecycle", file: string): Promise<void> {
    return step(`set the bucket's ${kind} rules`, "r2", "bucket", kind, "set", bucketName, "--file", file, "--force");
  }

  const secrets = dryRun ? {} : await missingSecrets(wrangler, config.name, keyFile);
  const databaseId = await ensure(database(databaseName));
  const namespaceId = await ensure(namespace(`${config.name}-results`));
  await ensure(bucket(bucketName));
  for (const producer of config.queues.producers) await ensure(queue(producer.queue));
  await setRules("lifecycle", join(import.meta.dirname, "../bucket/lifecycle.json"));

  const deployed = deployedConfig(config, { accountId, databaseId, namespaceId, vars });
  await writeFile(join(folder.path, "wrangler.json"), JSON.stringify(deployed));
  await writeFile(join(folder.path, "secrets.json"), JSON.stringify(secrets), { mode: 0o600 });
  say(`${dryRun ? "Would" : "Going to"} apply new migrations`);
  if (!dryRun) await migrate(wrangler, { database: databaseName, folder: migrationsFolder, scratch: folder.path });
  if (dryRun) say(`Would set those that are missing of ${[...GENERATED, ...SUPPLIED].join(", ")}`);
  // The secrets go up with the code, so no version ever serves without them.
  const printed = await wrangler("deploy", "--secrets-file", "secrets.json", ...(dryRun ? ["--dry-run"] : []));
  say(printed);
  if (GENERATED.some((name) => name in secrets))
    say(`The keys are in ${keyFile}. Keep a copy: Cloudflare cannot show them again.`);

  // Last, since the Worker's address is known only now.
  const partners = dryRun ? vars.CORS_ORIGINS : await deployedCorsOrigins(wrangler, printed);
  const origins = [...ownOrigins(printed), ...Settings.shape.CORS_ORIGINS.parse(partners)];
  await writeFile(join(folder.path, "cors.json"), JSON.stringify(corsRules(origins)));
  await setRules("cors", "cors.json");
  if (dryRun) return;
  say(`Pages may upload from ${origins.join(", ")}. Name any other, such as a domain of your own, in CORS_ORIGINS.`);
}
