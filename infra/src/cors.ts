import * as z from "zod";
import type { Wrangler } from "./wrangler.ts";

const Version = z.object({
  resources: z.object({ bindings: z.array(z.object({ name: z.string(), text: z.string().optional() })) }),
});

/** A line of the list that `wrangler deploy` ends with: a workers.dev address, or a custom domain or route. */
const TARGET = /^ +(?:https:\/\/(\S+\.workers\.dev)$|(?:https:\/\/)?([^\s/]+)\S* \((?:custom domain|zone ))/gm;

/** The origins that the Worker is served from, by what `wrangler deploy` printed. */
export function ownOrigins(printed: string): string[] {
  return Array.from(printed.matchAll(TARGET), ([, subdomain, domain]) => `https://${subdomain ?? domain}`);
}

/** `CORS_ORIGINS` as the version that was just deployed has it. An earlier run may have set it, or the dashboard. */
export async function deployedCorsOrigins(wrangler: Wrangler, printed: string): Promise<string | undefined> {
  const id = /Current Version ID: (\S+)/.exec(printed)?.[1];
  if (!id) throw new Error("Wrangler did not name the version that it deployed. Run this again.");
  const { resources } = Version.parse(JSON.parse(await wrangler("versions", "view", id, "--json")));
  return resources.bindings.find(({ name }) => name === "CORS_ORIGINS")?.text;
}

/** The bucket's rules, which let pages of these origins use signed URLs. */
export function corsRules(origins: string[]): object {
  const allowed = {
    origins: origins.includes("*") ? ["*"] : [...new Set(origins)],
    methods: ["GET", "PUT"],
    headers: ["content-type", "range"],
  };
  // A browser must read each part's ETag to complete an upload.
  return { rules: [{ id: "signed-urls", allowed, exposeHeaders: ["ETag"], maxAgeSeconds: 3600 }] };
}
