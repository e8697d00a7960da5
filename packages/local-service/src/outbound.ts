import { describeConnectionFault, type Environment, fetchGuarded, fetchService } from "@sleepgate/network";
import type { ServiceVariables } from "@sleepgate/schemas";
import type * as z from "zod";

interface Outbound {
  settings: z.infer<typeof ServiceVariables>;
  /** The proxy variables, which are kept from wrangler. */
  proxies: Environment;
  log(line: string): void;
}

/** A little longer than the Worker waits. */
const TIMEOUT_MS = 20_000;

/**
 * Makes the Worker's own calls, which are webhooks and the lookups of their names. workerd would use no proxy, and would
 * connect to whatever this network's resolver answers.
 */
export function outboundCaller({ settings, proxies, log }: Outbound): (request: Request) => Promise<Response> {
  return async ({ url, method, headers, body }) => {
    const outgoing = {
      method,
      // The runtime adds headers of its own.
      headers: [...headers].filter(([name]) => /^(accept|content-type|user-agent|webhook-.*)$/.test(name)),
      body: body && (await new Response(body).bytes()),
      redirect: "manual",
      signal: AbortSignal.timeout(TIMEOUT_MS),
    } as const;
    const isLookup = method === "GET" && url.startsWith(`${new URL(settings.DNS_URL).href}?`);
    try {
      if (isLookup) return await fetchService(url, outgoing, proxies);
      return await fetchGuarded(url, outgoing, { allowedHosts: settings.ALLOWED_HOSTS, env: proxies });
    } catch (error) {
      const callee = isLookup ? "DNS_URL" : "A webhook's receiver";
      log(`${callee} cannot be reached: ${describeConnectionFault(error)}.`);
      return new Response(null, { status: 502 });
    }
  };
}
