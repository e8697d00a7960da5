import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join, resolve } from "node:path";

const VITEST = join(import.meta.dirname, "../../node_modules/vitest/vitest.mjs");

const [folder, ...filters] = process.argv.slice(2);
const missing = ["corpus", "parity", "reference", "sleepfm"].find((name) => !existsSync(join(folder ?? "", name)));
if (!folder || missing) {
  console.error(`The conformance data has no ${missing}/ folder. Usage: npm run test:conformance -- FOLDER`);
  process.exit(2);
}

const { status } = spawnSync(process.execPath, [VITEST, "run", "--project", "conformance", ...filters], {
  stdio: "inherit",
  env: { ...process.env, SLEEPGATE_CONFORMANCE: resolve(folder) },
});
process.exit(status ?? 1);
