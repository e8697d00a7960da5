import type { Command } from "commander";

/** The scripts of package.json that pass their arguments to a command of ours. */
const SCRIPTS = ["start", "sleepgate", "deploy"];

/** Whether npm was given this flag, and kept it. It does so with each that no `--` comes before. */
function isKeptByNpm(flag: string): boolean {
  const { env } = process;
  const isOurScript = env.npm_package_name === "sleepgate" && SCRIPTS.includes(env.npm_lifecycle_event ?? "");
  return isOurScript && `npm_config_${flag.slice(2).replaceAll("-", "_")}` in env;
}

/** Stops a command whose flags npm has kept: it would go on without them, and say nothing. */
export function refuseFlagsKeptByNpm(command: Command, { but }: { but?: string } = {}): void {
  const kept = command.options.find(({ long }) => long && long !== but && isKeptByNpm(long))?.long;
  if (!kept) return;
  const script = `npm run ${process.env.npm_lifecycle_event}`;
  command.error(
    `error: npm kept ${kept} for itself. Put -- before the arguments (in PowerShell, '--'): ${script} -- ARGUMENTS`,
  );
}
