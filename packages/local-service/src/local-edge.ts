import { fork } from "node:child_process";
import { once } from "node:events";
import { extname, resolve } from "node:path";
import { V8_FLAG } from "@sleepgate/analysis/process-settings";
import { InputError } from "@sleepgate/edf-core";
import { type Environment, fetchService, isProxyVariable } from "@sleepgate/network";
import { parsePublicUrl } from "./public-routes.ts";

/** With these, wrangler prints nothing, connects to nothing outside, and offers no way round the Worker's own checks. */
const PRIVATE_WRANGLER = {
  CLOUDFLARE_CF_FETCH_ENABLED: "false",
  CLOUDFLARE_LOAD_DEV_VARS_FROM_DOT_ENV: "false",
  WRANGLER_SEND_METRICS: "false",
  WRANGLER_SEND_ERROR_REPORTS: "false",
  WRANGLER_HIDE_BANNER: "true",
  WRANGLER_LOG: "none",
  WRANGLER_WRITE_LOGS: "false",
  X_LOCAL_EXPLORER: "false",
  X_LOCAL_OBSERVABILITY: "false",
};

/**
 * Local R2 passes every byte through web streams, on one thread. The newer ones in the pinned workerd take under half
 * the time, and that is most of what `submit` adds to an analysis.
 */
const NEWER_STREAMS = { MINIFLARE_WORKERD_AUTOGATES: "workerd-autogate-ts-web-streams" };

export interface EdgeOptions {
  /** 0 takes a free one. */
  port: number;
  /** The folder of the database, the recordings and the keys. */
  state: string;
  /** Where a reverse proxy offers the service. With it, `port` serves only the API, the page and signed URLs. */
  publicUrl?: string;
  /** The Worker's variables, as in docs/security.md. */
  vars?: Record<string, string>;
  /** A module to run in place of the Worker, such as one that wraps it. */
  main?: string;
  /** Keep workerd's default streams, with which local R2 is slower. */
  defaultStreams?: boolean;
  /** Queue again, at once, the jobs that were running when this state was last served. */
  releasesLeases?: boolean;
  /** Gets each line that the Worker logs. */
  log?(line: string): void;
}

/** The first message to the Worker's process. */
export interface EdgeSetup extends Omit<EdgeOptions, "log"> {
  proxies: Environment;
}

interface Access {
  /** The address of `port`. */
  url: string;
  /** The local runtime's own address, for this machine alone. Without a public URL it is `url`. */
  workerUrl: string;
  publicUrl?: string;
  apiKey: string;
  adminKey: string;
  runnerKey: string;
  statsKey: string;
}

export type EdgeMessage =
  { line: string } | { ready: Access } | { failure: { message: string; isInputError: boolean } };

export interface LocalEdge extends Access {
  /** Rejects if the Worker's process ends unasked. */
  failure: Promise<unknown>;
  /** Local cron fires only on request. */
  cron(): Promise<void>;
  stop(): Promise<void>;
}

/** Wrangler must not see the proxy variables: it would send its own calls on loopback there, keys and all. */
function splitEnvironment(): { proxies: Environment; others: Environment } {
  const variables = Object.entries(process.env);
  return {
    proxies: Object.fromEntries(variables.filter(([name]) => isProxyVariable(name))),
    others: Object.fromEntries(variables.filter(([name]) => !isProxyVariable(name))),
  };
}

/**
 * Runs the Worker on loopback, with local D1, KV, R2 and Queues. Its process is in a group of its own, so it outlasts a
 * Ctrl-C long enough for runners to hand back their jobs, and it ends when this one does, however that happens.
 */
export async function startEdge(options: EdgeOptions): Promise<LocalEdge> {
  const { port, state, vars, main, releasesLeases, defaultStreams, log } = options;
  const entry = new URL(`./edge-process${extname(import.meta.url)}`, import.meta.url);
  const publicUrl = options.publicUrl === undefined ? undefined : parsePublicUrl(options.publicUrl).origin;
  const { proxies, others } = splitEnvironment();
  const child = fork(entry, {
    detached: true,
    execArgv: [V8_FLAG],
    env: { ...(!defaultStreams && NEWER_STREAMS), ...others, ...PRIVATE_WRANGLER },
    stdio: ["ignore", "ignore", "inherit", "ipc"],
  });
  child.send({ port, state: resolve(state), publicUrl, vars, main, releasesLeases, proxies } satisfies EdgeSetup);
  const exited = once(child, "exit");
  const ready = Promise.withResolvers<Access>();
  const { promise: failure, reject: fail } = Promise.withResolvers<never>();
  let isStopping = false;
  exited.then(() => isStopping || fail(new Error("The local Worker's process ended. Start it again.")), fail);
  child.on("message", (message: EdgeMessage) => {
    if ("line" in message) log?.(message.line);
    else if ("ready" in message) ready.resolve(message.ready);
    else if (message.failure.isInputError) fail(new InputError("cannot-serve", message.failure.message));
    else fail(new Error(message.failure.message));
  });
  const access = await Promise.race([ready.promise, failure]);

  return {
    ...access,
    failure,
    async cron() {
      const response = await fetchService(`${access.workerUrl}/cdn-cgi/local/scheduled`);
      const answer = await response.text();
      if (!response.ok) throw new Error(`Cron failed: ${answer}`);
    },
    async stop() {
      isStopping = true;
      if (child.connected) child.disconnect();
      await exited;
    },
  };
}
