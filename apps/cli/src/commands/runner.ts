import { setFlagsFromString } from "node:v8";
import type { Runner } from "@sleepgate/gpu-runner";
import { DEFAULTS, type LogEntry, type RunnerOptions } from "@sleepgate/gpu-runner/settings";
import { type Command, Option } from "commander";
import { addModelFlags, type ModelFlags, wholeNumber } from "../flags.ts";
import { printJson } from "../terminal.ts";

type RunnerFlags = ModelFlags & Omit<RunnerOptions, "modelFolder" | "log">;

const DAY_SECONDS = 86_400;

const HELP = `
Logs are JSON lines on stdout. SIGTERM or Ctrl-C drains; a second one hands back the job at once.

Examples:
  sleepgate runner --url https://sleepgate.example.org --key "$RUNNER_KEY"
  sleepgate runner --device cuda --host 0.0.0.0 --port 9464   (with the URL and key in the environment)`;

export function registerRunner(program: Command): void {
  const runner = program.command("runner").description("analyse the studies that a service has queued");
  const setting = (flags: string, variable: string, description: string): Option => {
    const option = new Option(flags, description).env(`SLEEPGATE_${variable}`);
    runner.addOption(option);
    return option;
  };
  const seconds = (flags: string, variable: string, description: string, preset: number): void => {
    runner.addOption(
      new Option(flags, description)
        .env(`SLEEPGATE_${variable}`)
        .argParser(wholeNumber(1, DAY_SECONDS))
        .default(preset),
    );
  };

  setting("--url <url>", "URL", "the service's address").makeOptionMandatory();
  setting("--key <key>", "RUNNER_KEY", "its runner key").makeOptionMandatory();
  addModelFlags(runner);
  setting("--port <n>", "METRICS_PORT", "port of /healthz and /metrics (default: a free one)").argParser(
    wholeNumber(0, 65_535),
  );
  setting("--host <address>", "METRICS_HOST", `address to serve them on (default: ${DEFAULTS.host})`);
  setting("--work-dir <dir>", "WORK_DIR", "where recordings lie meanwhile (default: the temporary folder)");
  seconds("--poll-seconds <n>", "POLL_SECONDS", "pause between claims when idle", DEFAULTS.pollSeconds);
  seconds(
    "--job-seconds <n>",
    "JOB_SECONDS",
    "time limit of a job's download, and of its analysis",
    DEFAULTS.jobSeconds,
  );
  seconds("--drain-seconds <n>", "DRAIN_SECONDS", "how long to go on after SIGTERM", DEFAULTS.drainSeconds);
  runner.addHelpText("after", HELP).action(run);
}

async function run(flags: RunnerFlags): Promise<void> {
  // This process only passes bytes on, yet V8 would give its young objects 100 MiB more over a few hundred jobs.
  setFlagsFromString("--semi-space-growth-factor=1");
  let runner: Promise<Runner> | undefined;
  let signals = 0;
  // Set up before the model's download: a container's first process ignores any signal that it has no handler for.
  const stop = (): void => {
    if (!runner) process.exit();
    const drainSeconds = signals++ > 0 ? 0 : undefined;
    runner.then((started) => started.stop({ drainSeconds })).catch(() => {});
  };
  process.on("SIGTERM", stop).on("SIGINT", stop);

  const { resolveModel } = await import("@sleepgate/analysis");
  const { startRunner } = await import("@sleepgate/gpu-runner");
  const onNotice = (message: string): void =>
    printJson({ time: new Date().toISOString(), level: "info", event: "model", message } satisfies LogEntry);
  const modelFolder = await resolveModel(flags.model, { onNotice });
  runner = startRunner({ port: 0, ...flags, modelFolder, log: printJson });
  await (await runner).done;
}
