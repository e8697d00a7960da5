import { availableParallelism } from "node:os";
import { join } from "node:path";
import { defineConfig } from "vitest/config";

const MINUTE = 60_000;

function project(name: string, include: string[], timeout: number, globalSetup?: string) {
  return { extends: true, test: { name, include, globalSetup, testTimeout: timeout, hookTimeout: timeout } } as const;
}

export default defineConfig({
  test: {
    // Many tests wait for a lease or a retry, so Vitest's one worker on two cores would leave them mostly idle.
    maxWorkers: Math.max(4, availableParallelism() - 1),
    env: {
      // Hundreds of tests start the command, which is otherwise compiled each time.
      NODE_COMPILE_CACHE: join(import.meta.dirname, "node_modules/.cache/compiled"),
      // No test may reach an outside address: one that needs a mirror starts its own.
      SLEEPGATE_MODEL_URL: "http://127.0.0.1:9",
      SLEEPGATE_NSRR_URL: "http://127.0.0.1:9",
      // Nor a proxy: one that needs it starts its own.
      ...Object.fromEntries(
        ["HTTP_PROXY", "HTTPS_PROXY", "NO_PROXY"].flatMap((name) => [
          [name, ""],
          [name.toLowerCase(), ""],
        ]),
      ),
      CLOUDFLARE_CF_FETCH_ENABLED: "false",
      WRANGLER_SEND_METRICS: "false",
      WRANGLER_SEND_ERROR_REPORTS: "false",
      WRANGLER_HIDE_BANNER: "true",
    },
    projects: [
      project("unit", ["{apps,packages}/*/src/**/*.test.ts", "!**/*.slow.test.ts"], 2 * MINUTE),
      project("e2e", ["test/e2e/**/*.test.ts"], 10 * MINUTE),
      project("browser", ["test/browser/*.test.ts"], 10 * MINUTE, "test/browser/chromium.ts"),
      project("release", ["test/release/*.test.ts", "{apps,packages}/*/src/**/*.slow.test.ts"], 10 * MINUTE),
      project("infra", ["infra/test/*.test.ts"], 10 * MINUTE),
      project("conformance", ["test/conformance/**/*.test.ts"], 10 * MINUTE),
    ],
  },
});
