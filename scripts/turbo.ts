// Runs Turborepo's tasks. It is a program, not a line of shell, so that it also works on Windows.
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

/** A build reports to nobody, and looks for no updates. */
const QUIET_TOOLS = {
  TURBO_TELEMETRY_DISABLED: "1",
  WRANGLER_SEND_METRICS: "false",
  WRANGLER_HIDE_BANNER: "true",
};

const turbo = fileURLToPath(import.meta.resolve("turbo/bin/turbo"));
const { status } = spawnSync(process.execPath, [turbo, "run", ...process.argv.slice(2), "--output-logs=errors-only"], {
  env: { ...process.env, ...QUIET_TOOLS },
  // `npm pack` and the benchmarks build first, and their own answer must be alone on stdout.
  stdio: ["ignore", process.stderr, process.stderr],
});
process.exitCode = status ?? 1;
