import { lookup } from "node:dns/promises";
import { type AddressRule, checkAddress, isAllowedHost } from "@sleepgate/schemas";
import type { Route } from "./connect.ts";
import { RefusedUrlError } from "./errors.ts";
import { fetchBy } from "./fetch.ts";
import { type Environment, proxyUnlessLoopback } from "./proxy.ts";
import type { Outgoing } from "./send.ts";

export interface Guard {
  allowedHosts: AddressRule["allowedHosts"];
  /** By default this machine's resolver. */
  resolve?: AddressRule["resolve"];
  env?: Environment;
}

const UNCHECKED =
  "its host name cannot be looked up here, so it cannot be told from a private one. Ask the operator to allow the host";

async function resolveHost(hostname: string): Promise<string[]> {
  try {
    return (await lookup(hostname, { all: true })).map(({ address }) => address);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ENOTFOUND") return [];
    throw error;
  }
}

/**
 * A proxy would look the name up again, and might get a private address. So it is asked for a tunnel to the address that
 * passed. Only a host that the operator has allowed goes to it by name.
 */
export async function guardedRoute(url: URL, isRedirect: boolean, guard: Guard): Promise<Route> {
  const { allowedHosts, resolve = resolveHost, env } = guard;
  const proxy = proxyUnlessLoopback(url, env);
  if (proxy && isAllowedHost(url.href, allowedHosts)) return { proxy };
  async function resolveBehindProxy(hostname: string): Promise<string[]> {
    const addresses = await resolve(hostname).catch(() => []);
    if (addresses.length === 0) throw new RefusedUrlError(UNCHECKED, { isRedirect });
    return addresses;
  }
  const checked = await checkAddress(url.href, { allowedHosts, resolve: proxy ? resolveBehindProxy : resolve });
  if ("refusal" in checked) throw new RefusedUrlError(checked.refusal, { isRedirect });
  return { proxy, addresses: checked.addresses };
}

/** `fetch` for a user's URL. Every hop passes the address rule, and connects to the very addresses that passed. */
export function fetchGuarded(url: string, outgoing: Outgoing, guard: Guard): Promise<Response> {
  return fetchBy((hop, isRedirect) => guardedRoute(hop, isRedirect, guard), url, outgoing);
}
