// The Worker under wrangler. It runs until its parent lets go of it, or dies.
import { once } from "node:events";
import { existsSync, readdirSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { extname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { explainError } from "@sleepgate/analysis/files";
import { ApiError, createClient } from "@sleepgate/client";
import { InputError } from "@sleepgate/edf-core";
import { ServiceVariables } from "@sleepgate/schemas";
import { experimental_readRawConfig, unstable_startWorker } from "wrangler";
import { LocalDatabase } from "./database.ts";
import { startGateway } from "./gateway.ts";
import type { EdgeMessage, EdgeOptions, EdgeSetup } from "./local-edge.ts";
import { checkPort, LOOPBACK, occupyState } from "./occupy.ts";
import { outboundCaller } from "./outbound.ts";
import { LOCAL_STORAGE_PATH } from "./public-routes.ts";
import { loadSecrets, type Secrets, saveSecrets } from "./secrets.ts";

// This file lies three folders below the root, both as source and when built.
const EDGE = fileURLToPath(new URL("../../../apps/edge/", import.meta.url));
const WORKER = join(EDGE, extname(import.meta.url) === ".ts" ? "src/index.ts" : "dist/index.js");
const PAGE = fileURLToPath(new URL("../../../apps/web/dist", import.meta.url));

/** The deployed configuration with local paths. It lies in the state folder, since wrangler writes beside it. */
async function prepareState({ state, main = WORKER, releasesLeases }: EdgeOptions, secrets: Secrets): Promise<string> {
  const { rawConfig: deployed } = await experimental_readRawConfig({ config: join(EDGE, "wrangler.jsonc") });
  const credentials = { accessKeyId: secrets.storageKeyId, secretAccessKey: secrets.storageKey };
  const config = {
    ...deployed,
    main,
    assets: existsSync(PAGE) ? { ...deployed.assets, directory: PAGE } : undefined,
    r2_buckets: [{ ...deployed.r2_buckets?.[0], local_dev: { experimental_s3_credentials: credentials } }],
  };
  const path = join(state, "wrangler.json");
  await writeFile(path, JSON.stringify(config), { mode: 0o600 });
  await using database = await LocalDatabase.open(state, deployed.d1_databases);
  await database.migrate(join(EDGE, "migrations"));
  if (releasesLeases) await database.releaseLeases();
  return path;
}

function variables(secrets: Secrets): Record<string, string> {
  return {
    ADMIN_KEY: secrets.adminKey,
    RUNNER_KEY: secrets.runnerKey,
    STATS_KEY: secrets.statsKey,
    SIGNING_KEY: secrets.signingKey,
    R2_ACCESS_KEY_ID: secrets.storageKeyId,
    R2_SECRET_ACCESS_KEY: secrets.storageKey,
    R2_ENDPOINT: LOCAL_STORAGE_PATH,
  };
}

/** The key of the last start, unless it has been revoked. */
async function localApiKey(url: string, state: string, secrets: Secrets): Promise<string> {
  try {
    if (secrets.apiKey && (await createClient({ url, key: secrets.apiKey }).usage())) return secrets.apiKey;
  } catch (error) {
    if (!(error instanceof ApiError && error.status === 401)) throw error;
  }
  const { key } = await createClient({ url, key: secrets.adminKey }).keys.create("local");
  await saveSecrets(state, { ...secrets, apiKey: key });
  return key;
}

function tell(message: EdgeMessage): Promise<unknown> {
  return new Promise((resolve) => process.send?.(message, resolve));
}

function pagePaths(): Set<string> {
  const files = existsSync(PAGE) ? readdirSync(PAGE, { recursive: true, encoding: "utf8" }) : [];
  const paths = files.map((file) => `/${file.replaceAll("\\", "/")}`);
  // A page is also served without the ending of its name.
  return new Set(["/", ...paths, ...paths.map((path) => path.replace(/\.html$/, ""))]);
}

async function serve(setup: EdgeSetup): Promise<void> {
  const { port, state, vars = {}, publicUrl, proxies } = setup;
  using _ = await occupyState(state);
  await checkPort(port);
  const secrets = await loadSecrets(state);
  const settings = ServiceVariables.parse(vars);
  const texts = Object.entries({ ...variables(secrets), ...vars, ...(publicUrl && { PUBLIC_URL: publicUrl }) });
  const log = (line: string): unknown => tell({ line });

  await using running = new AsyncDisposableStack();
  const worker = await unstable_startWorker({
    config: await prepareState(setup, secrets),
    bindings: Object.fromEntries(texts.map(([name, value]) => [name, { type: "secret_text", value }])),
    dev: {
      server: { hostname: LOOPBACK, port: publicUrl ? 0 : port },
      persist: state,
      remote: false,
      inspector: false,
      watch: false,
      logLevel: "none",
      structuredLogsHandler: ({ message }) => log(message),
      outboundService: outboundCaller({ settings, proxies, log }),
    },
  });
  running.defer(() => worker.dispose());
  const workerUrl = (await worker.url).origin;
  const publication = publicUrl && {
    publicUrl: new URL(publicUrl),
    pagePaths: pagePaths(),
    corsOrigins: settings.CORS_ORIGINS,
  };
  const url = publication ? running.use(await startGateway(port, workerUrl, publication)).url : workerUrl;

  const { adminKey, runnerKey, statsKey } = secrets;
  const apiKey = await localApiKey(workerUrl, state, secrets);
  await tell({ ready: { url, workerUrl, publicUrl, apiKey, adminKey, runnerKey, statsKey } });
  if (process.connected) await once(process, "disconnect");
}

try {
  const [setup] = await once(process, "message");
  await serve(setup);
} catch (cause) {
  const error = explainError(cause);
  await tell({ failure: { message: error.message, isInputError: error instanceof InputError } });
}
process.exit();
