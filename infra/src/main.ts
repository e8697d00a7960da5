import { InputError } from "@sleepgate/edf-core";
import { Command, InvalidArgumentError } from "commander";
import { refuseFlagsKeptByNpm } from "../../apps/cli/src/npm-flags.ts";
import { deploy } from "./deploy.ts";
import { SUPPLIED } from "./secrets.ts";
import { checkVars } from "./vars.ts";

const HELP = `
Needs CLOUDFLARE_ACCOUNT_ID, and CLOUDFLARE_API_TOKEN or an earlier "wrangler login".
The first run also needs ${SUPPLIED.join(" and ")}.

Examples:
  npm run deploy -- --dry-run
  npm run deploy -- --var CORS_ORIGINS=https://lab.example.org --var RECORDING_DAYS=2`;

function addVar(text: string, vars: Record<string, string> = {}): Record<string, string> {
  const [, name, value] = text.match(/^([A-Z][A-Z0-9_]*)=(.*)$/s) ?? [];
  if (!name) throw new InvalidArgumentError("Expected NAME=VALUE.");
  return { ...vars, [name]: value };
}

/** In `npm run deploy --dry-run` the flag goes to npm. Whoever typed it, or nearly, must not get a real deploy. */
function isDryRunByNpm(): boolean {
  return Object.entries(process.env).some(([name, value]) => /^npm_config_dry/i.test(name) && value !== "false");
}

const command = new Command("npm run deploy --")
  .description("Creates what is missing on Cloudflare, sets secrets, migrates D1 and deploys the Worker.")
  .option("--dry-run", "contact nobody: show the steps, and bundle and check the Worker")
  .option("--var <name=value>", "a setting of the Worker; later runs keep it", addVar)
  .addHelpText("after", HELP)
  .exitOverride(({ exitCode }) => process.exit(exitCode && 2))
  .parse();
refuseFlagsKeptByNpm(command, { but: "--dry-run" });
const { dryRun = isDryRunByNpm(), var: vars = {} } = command.opts<{ dryRun?: boolean; var?: Record<string, string> }>();

try {
  checkVars(vars);
  const accountId = process.env.CLOUDFLARE_ACCOUNT_ID || (dryRun ? "0".repeat(32) : "");
  if (!/^[0-9a-f]{32}$/.test(accountId)) {
    throw new InputError(
      "no-account",
      "Set CLOUDFLARE_ACCOUNT_ID to the 32 characters that `npx wrangler whoami` shows.",
    );
  }
  await deploy({ accountId, vars, dryRun, say: console.log });
} catch (error) {
  console.error(`error: ${(error as Error).message}`);
  process.exitCode = error instanceof InputError ? 2 : 1;
}
