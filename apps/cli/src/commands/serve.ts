import { join } from "node:path";
import type { Service } from "@sleepgate/local-service";
import { type Command, InvalidArgumentError } from "commander";
import { addModelFlags, type ModelFlags, wholeNumber } from "../flags.ts";
import { clearProgress, NOTICES, note, print, printJson, table } from "../terminal.ts";

interface ServeFlags extends ModelFlags {
  port: number;
  publicUrl?: string;
  state?: string;
  runners: number;
  var?: Record<string, string>;
  json?: boolean;
}

const STOP_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

const HELP = `
It listens on 127.0.0.1 only. Studies and keys are kept in the state folder, and are there again after a restart.
To let colleagues use it, put a reverse proxy in front and give --public-url. See docs/server.md.

Examples:
  sleepgate serve
  sleepgate serve --public-url https://sleep.lab.example --state /var/lib/sleepgate
  sleepgate serve --port 0 --state ./state --model none --json
  sleepgate serve --var PUBLIC_TIER=true --var ALLOWED_HOSTS=127.0.0.1:9000`;

function variable(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const [, name, value] = /^([A-Z][A-Z0-9_]*)=(.*)$/.exec(text) ?? [];
  if (!name) throw new InvalidArgumentError("Give NAME=VALUE, such as PUBLIC_TIER=true.");
  return { ...earlier, [name]: value };
}

export function registerServe(program: Command): void {
  const serve = program
    .command("serve")
    .description("run the API, the upload page and a runner on this machine")
    .option("--port <n>", "0 takes a free one", wholeNumber(0, 65_535), 8787)
    .option(
      "--public-url <url>",
      "where your reverse proxy offers it; the port then serves only what is safe to publish",
    )
    .option("--state <dir>", "where studies and keys are kept (default: under SLEEPGATE_HOME)")
    .option("--runners <n>", "studies analysed at once", wholeNumber(0, 64), 1)
    .option("--var <NAME=VALUE>", "a setting of the service, from docs/security.md; may be repeated", variable)
    .option("--json", "print one line of JSON when ready");
  addModelFlags(serve).addHelpText("after", HELP).action(run);
}

function privateRows({ url, apiKey, adminKey, runnerKey }: Service): string[][] {
  return [
    ["Open", `${url}/#key=${apiKey}`],
    ["API", `${url} (reference at /docs)`],
    ["API key", apiKey],
    ["Admin key", adminKey],
    ["Runner key", runnerKey],
  ];
}

/** With no key, since a server's output ends up in its logs, and the link is for passing on. */
function publicRows({ url, publicUrl }: Service, state: string): string[][] {
  return [
    ["Open", `${publicUrl}/`],
    ["API", `${publicUrl} (reference at /docs)`],
    ["Proxy to", url],
    ["Keys", `in ${join(state, "secrets.json")}. Give each colleague one with: sleepgate keys create`],
  ];
}

function announce(service: Service, state: string, json = false): void {
  const { url, publicUrl, apiKey, adminKey, runnerKey, statsKey } = service;
  if (publicUrl?.startsWith("http:"))
    note("warning: Without https, keys and recordings cross the network in the open.");
  const rows = publicUrl ? publicRows(service, state) : privateRows(service);
  if (json) printJson({ url, publicUrl, apiKey, adminKey, runnerKey, statsKey });
  else print("Sleepgate is ready. Ctrl-C stops it.", "", ...table(rows));
}

function stopSignal(): Promise<unknown> {
  return new Promise((resolve) => {
    for (const signal of STOP_SIGNALS) process.once(signal, resolve);
  });
}

async function run({ json, var: vars, ...flags }: ServeFlags): Promise<void> {
  const [{ startService }, { sleepgateHome }] = await Promise.all([
    import("@sleepgate/local-service"),
    import("@sleepgate/analysis/files"),
  ]);
  const state = flags.state ?? join(sleepgateHome(), "service");
  const service = await startService({ ...flags, state, vars, log: note, notices: NOTICES });
  const stopped = stopSignal();
  clearProgress();
  announce(service, state, json);
  await Promise.race([stopped, service.failure]).finally(service.stop);
}
