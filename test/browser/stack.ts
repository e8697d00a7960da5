import { join } from "node:path";
import { startService } from "@sleepgate/local-service";
import type { Browser } from "playwright-core";
import { afterAll, beforeAll, vi } from "vitest";
import { scratchFolder } from "../support/scratch.ts";
import { launchChromium } from "./chromium.ts";

interface Stack {
  folder: string;
  browser: Browser;
  service: Awaited<ReturnType<typeof startService>>;
}

/** What `sleepgate serve` runs, with the built page, and a browser. They are there once the tests begin. */
export function useStack(options: Omit<Parameters<typeof startService>[0], "port" | "state">): Stack {
  const stack = { folder: scratchFolder() } as Stack;
  beforeAll(async () => {
    vi.stubEnv("SLEEPGATE_HOME", stack.folder);
    stack.browser = await launchChromium();
    stack.service = await startService({ port: 0, state: join(stack.folder, "state"), ...options });
  });
  afterAll(() => Promise.all([stack.browser?.close(), stack.service?.stop()]));
  return stack;
}
