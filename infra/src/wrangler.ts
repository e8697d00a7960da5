import { execFile } from "node:child_process";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { promisify, stripVTControlCharacters } from "node:util";

const BIN = join(dirname(createRequire(import.meta.url).resolve("wrangler/package.json")), "bin/wrangler.js");

const QUIET = {
  CLOUDFLARE_CF_FETCH_ENABLED: "false",
  WRANGLER_SEND_METRICS: "false",
  WRANGLER_SEND_ERROR_REPORTS: "false",
  WRANGLER_HIDE_BANNER: "true",
};

/** Runs a wrangler command and returns what it printed. */
export type Wrangler = (...args: string[]) => Promise<string>;

/** Wrangler with no terminal, in a folder of its own, so that it asks nothing and edits nothing in the checkout. */
export function wranglerIn(folder: string): Wrangler {
  return async (...args) => {
    const options = { cwd: folder, env: { ...process.env, ...QUIET }, maxBuffer: 2 ** 26 };
    const running = promisify(execFile)(process.execPath, ["--use-system-ca", BIN, ...args], options);
    running.child.stdin?.end();
    const { stdout } = await running.catch(({ stderr }) => {
      throw new Error(`wrangler ${args.join(" ")} failed:\n${stripVTControlCharacters(stderr).trim()}`);
    });
    return stripVTControlCharacters(stdout);
  };
}

/** Null only when wrangler says that the thing is missing. Any other failure, a lapsed login say, stays an error. */
export function unlessMissing(output: Promise<string>, missing: RegExp): Promise<string | null> {
  return output.catch((error) => (missing.test(error.message) ? null : Promise.reject(error)));
}
