import { availableParallelism } from "node:os";
import { type Device, type Notices, resolveModel } from "@sleepgate/analysis";
import { InputError } from "@sleepgate/edf-core";
import { type LogEntry, startRunner } from "@sleepgate/gpu-runner";
import { ServiceVariables } from "@sleepgate/schemas";
import { type EdgeOptions, type LocalEdge, startEdge } from "./local-edge.ts";

export interface ServiceOptions extends EdgeOptions {
  /** How many studies are analysed at once. */
  runners: number;
  /** A bundle's folder, "untrained" or "none". By default the installed model. */
  model?: string;
  device?: Device;
  /** For each runner. By default they share the cores. */
  threads?: number;
  /** The path of a cohort file. */
  cohort?: string;
  /** The path of a heads file. */
  heads?: string;
  /** The path of a scorer. */
  scorer?: string;
  /** Told of the model's download on first use. */
  notices?: Notices;
}

export type Service = Omit<LocalEdge, "cron">;

const CRON_MS = 15_000;

function checkVariables(vars: Record<string, string> = {}): void {
  const [issue] = ServiceVariables.strict().safeParse(vars).error?.issues ?? [];
  if (!issue) return;
  const fault = [...issue.path, issue.message].join(": ");
  throw new InputError("bad-variable", `${fault}. See the settings in docs/security.md.`);
}

/** The whole service on this machine: the Worker, its cron, and runners. Its `failure` covers all of them. */
export async function startService(options: ServiceOptions): Promise<Service> {
  const { runners: count, model, device, cohort, heads, scorer, notices, log } = options;
  checkVariables(options.vars);
  const modelFolder = count > 0 ? await resolveModel(model, notices) : null;
  await using starting = new AsyncDisposableStack();
  // The service's own runners ended with it, so nobody will renew their leases. Runners elsewhere may have lived on.
  const { cron, stop, ...access } = await startEdge({ ...options, releasesLeases: count > 0 });
  starting.defer(stop);
  const timer = setInterval(() => cron().catch((error: Error) => log?.(error.message)), CRON_MS);
  starting.defer(() => clearInterval(timer));

  const settings = {
    url: access.workerUrl,
    key: access.runnerKey,
    modelFolder,
    device,
    cohort,
    heads,
    scorer,
    threads: options.threads ?? Math.max(1, Math.floor(availableParallelism() / count)),
    pollSeconds: 0.25,
    log: (entry: LogEntry) => entry.level === "info" || log?.(JSON.stringify(entry)),
  };
  const endings: Promise<unknown>[] = [access.failure];
  for (let started = 0; started < count; started++) {
    const runner = await startRunner(settings);
    starting.defer(() => runner.stop({ drainSeconds: 0 }));
    endings.push(runner.done);
  }
  const failure = Promise.race(endings);
  // A caller that does not watch for it must not be brought down by it.
  failure.catch(() => {});

  const running = starting.move();
  return { ...access, failure, stop: () => running.disposeAsync() };
}
