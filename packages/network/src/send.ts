import { once } from "node:events";
import http, { type IncomingMessage, type RequestOptions } from "node:http";
import type { Duplex } from "node:stream";
import { pipeline } from "node:stream/promises";
import manifest from "../../../package.json" with { type: "json" };
import { connect, connectToProxy, proxyCredentials, proxyRefusal, type Route } from "./connect.ts";
import { connectionError } from "./errors.ts";
import { bareHost, portOf } from "./proxy.ts";

/** The part of `fetch`'s options that Sleepgate uses. */
export interface Outgoing {
  method?: string;
  headers?: HeadersInit;
  body?: string | Uint8Array<ArrayBuffer> | Blob | null;
  signal?: AbortSignal | null;
  redirect?: RequestRedirect;
}

/** Some firewalls and archives refuse a request that does not say who sends it. */
const USER_AGENT = `sleepgate/${manifest.version}`;

const STATUSES_WITHOUT_BODY = [204, 205, 304];

/** Under the 5 s after which many servers close an idle connection. */
const IDLE_MS = 4000;

/** Keeps the connections to one server by one route open between requests. */
class RouteAgent extends http.Agent {
  readonly #open: () => Promise<Duplex>;

  constructor(open: () => Promise<Duplex>) {
    super({ keepAlive: true, timeout: IDLE_MS });
    this.#open = open;
  }

  override createConnection(_: RequestOptions, done: (error: Error | null, socket: Duplex) => void): undefined {
    this.#open().then((socket) => done(null, socket), done as (error: Error) => void);
  }
}

const agents = new Map<string, RouteAgent>();

/** Proxies pass plain HTTP on themselves, and most of them tunnel only to port 443. */
function forwardingProxy(url: URL, { proxy, addresses }: Route): URL | null {
  return url.protocol === "http:" && !addresses ? proxy : null;
}

function agentFor(url: URL, route: Route): RouteAgent {
  const forwarder = forwardingProxy(url, route);
  const open = (): Promise<Duplex> => (forwarder ? connectToProxy(forwarder) : connect(url, route));
  // Users' URLs lead to any number of hosts, each of them once.
  if (route.addresses) return new RouteAgent(open);
  const key = `${url.origin} ${route.proxy}`;
  const agent = agents.get(key) ?? new RouteAgent(open);
  agents.set(key, agent);
  return agent;
}

function bodyOf(message: IncomingMessage): ReadableStream<Uint8Array> {
  const chunks = message[Symbol.asyncIterator]();
  return new ReadableStream({
    async pull(controller) {
      const { done, value } = await chunks.next();
      if (done) controller.close();
      else controller.enqueue(value);
    },
    cancel: () => void message.destroy(),
  });
}

function webResponse(message: IncomingMessage): Response {
  const { statusCode: status = 0 } = message;
  const headers = Object.entries(message.headers).map(([name, value]): [string, string] => [name, String(value)]);
  if (!STATUSES_WITHOUT_BODY.includes(status)) return new Response(bodyOf(message), { status, headers });
  message.resume();
  return new Response(null, { status, headers });
}

/** One request by the given route. It follows no redirect. */
export async function send(url: URL, outgoing: Outgoing, route: Route): Promise<Response> {
  const { method, body } = outgoing;
  const signal = outgoing.signal ?? undefined;
  const forwarder = forwardingProxy(url, route);
  const request = http.request({
    method,
    host: bareHost(url),
    port: portOf(url),
    path: `${forwarder ? url.origin : ""}${url.pathname}${url.search}`,
    headers: {
      "user-agent": USER_AGENT,
      accept: "*/*",
      "accept-encoding": "identity",
      ...Object.fromEntries(new Headers(outgoing.headers)),
      ...(forwarder && proxyCredentials(forwarder)),
      ...(body instanceof Blob && { "content-length": body.size }),
      host: url.host,
    },
    agent: agentFor(url, route),
  });
  let message: IncomingMessage | undefined;
  const abort = (): unknown => (message ?? request).destroy(signal?.reason);
  signal?.addEventListener("abort", abort);
  request.on("close", () => signal?.removeEventListener("abort", abort));
  // A later error also reaches the reader of the body.
  request.on("error", () => {}).on("upgrade", (_, socket) => socket.destroy());
  if (body instanceof Blob) pipeline(body.stream(), request).catch((error) => request.destroy(error));
  else request.end(body);

  try {
    const [answer]: IncomingMessage[] = await once(request, "response", { signal });
    message = answer.on("error", () => {});
    if (forwarder && answer.statusCode === 407) throw proxyRefusal(forwarder, 407);
    return webResponse(answer);
  } catch (error) {
    request.destroy();
    signal?.throwIfAborted();
    throw connectionError(error);
  }
}
