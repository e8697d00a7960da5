// Node's own `fetch` uses a proxy and the system's certificates only by settings of the whole process, and importing
// undici for its proxy agent replaces the process's dispatcher. Neither is a library's to change.
import type { Route } from "./connect.ts";
import { RefusedUrlError } from "./errors.ts";
import { type Environment, proxyFor, proxyUnlessLoopback } from "./proxy.ts";
import { type Outgoing, send } from "./send.ts";

const MAX_REDIRECTS = 5;
const REDIRECTS = [301, 302, 303, 307, 308];
const REDIRECTS_THAT_REPEAT_THE_BODY = [307, 308];

/** Chooses the way to each hop's URL, or throws to refuse it. */
type Router = (url: URL, isRedirect: boolean) => Route | Promise<Route>;

/** What goes on to a redirect's target, by the rules of `fetch`. */
function redirected(outgoing: Outgoing, status: number, isSameOrigin: boolean): Outgoing {
  const headers = new Headers(outgoing.headers);
  if (!isSameOrigin) headers.delete("authorization");
  const becomesGet = status === 303 || (outgoing.method === "POST" && !REDIRECTS_THAT_REPEAT_THE_BODY.includes(status));
  return { ...outgoing, headers, ...(becomesGet && { method: "GET", body: null }) };
}

export async function fetchBy(routeTo: Router, address: string, first: Outgoing): Promise<Response> {
  let url = webUrl(address);
  let outgoing = first;
  for (let hop = 0; hop <= MAX_REDIRECTS; hop++) {
    outgoing.signal?.throwIfAborted();
    const response = await send(url, outgoing, await routeTo(url, hop > 0));
    const location = response.headers.get("location");
    if (!location || !REDIRECTS.includes(response.status) || outgoing.redirect === "manual") {
      return Object.defineProperty(response, "redirected", { value: hop > 0 });
    }
    await response.body?.cancel();
    const next = webUrl(location, url);
    outgoing = redirected(outgoing, response.status, next.origin === url.origin);
    url = next;
  }
  throw new RefusedUrlError(`it redirects more than ${MAX_REDIRECTS} times`, { isRedirect: false });
}

function webUrl(text: string, base?: URL): URL {
  const url = URL.canParse(text, base) ? new URL(text, base) : null;
  if (url && /^https?:$/.test(url.protocol)) return url;
  throw new RefusedUrlError("it is not a URL of http or https", { isRedirect: base !== undefined });
}

/** `fetch` for other people's servers. It uses the environment's proxy, and trusts the system's certificates. */
export function fetchOutward(url: string, outgoing: Outgoing = {}): Promise<Response> {
  return fetchBy((hop) => ({ proxy: proxyFor(hop) }), url, outgoing);
}

/** The same for a Sleepgate service and its storage, which are never asked through a proxy when they are on this machine. */
export function fetchService(url: string, outgoing: Outgoing = {}, env?: Environment): Promise<Response> {
  return fetchBy((hop) => ({ proxy: proxyUnlessLoopback(hop, env) }), url, outgoing);
}

/** `fetchService` in the form that the API client takes. The client gives it nothing but a URL and an `Outgoing`. */
export const fetchForClient: typeof fetch = (url, init) => fetchService(String(url), init as Outgoing);
