import { once } from "node:events";
import http, { type ClientRequest, type IncomingMessage } from "node:http";
import net, { isIP, isIPv6, type LookupFunction, type Socket } from "node:net";
import querystring from "node:querystring";
import tls, { type SecureContext } from "node:tls";
import { ConnectionError, connectionError } from "./errors.ts";
import { bareHost, portOf } from "./proxy.ts";

/** How a server is reached. */
export interface Route {
  proxy: URL | null;
  /** The only addresses that may be connected to, whatever the server's name resolves to by then. */
  addresses?: string[];
}

/** For each step of connecting. A firewall often drops packets in silence, and the system would wait for minutes. */
const STEP_MS = 10_000;

let trusted: SecureContext | undefined;

/** Node's own certificates, those of NODE_EXTRA_CA_CERTS and the system's, with no change to the process's defaults. */
function trustedCertificates(): SecureContext {
  trusted ??= tls.createSecureContext({
    // Node 20, which the client runs on, cannot read the system's.
    ca: tls.getCACertificates?.("default").concat(tls.getCACertificates("system")),
  });
  return trusted;
}

/** Waits for a step of connecting, and gives what its event gave. */
async function step(opening: Socket | ClientRequest, event: string): Promise<unknown[]> {
  const timedOut = Object.assign(new Error("Timed out"), { code: "ETIMEDOUT" });
  const timer = setTimeout(() => opening.destroy(timedOut), STEP_MS);
  return once(opening, event).finally(() => clearTimeout(timer));
}

function pinnedTo(addresses: string[]): LookupFunction {
  const answers = addresses.map((address) => ({ address, family: isIP(address) }));
  return (_, { all }, answer) => (all ? answer(null, answers) : answer(null, answers[0].address, answers[0].family));
}

async function dial(url: URL, addresses?: string[]): Promise<Socket> {
  const lookup = addresses && pinnedTo(addresses);
  const socket = net.connect({ host: bareHost(url), port: portOf(url), lookup, noDelay: true });
  await step(socket, "connect");
  return socket;
}

/** The certificate is checked against the URL's host, however the socket got there. */
async function secure(url: URL, socket: Socket): Promise<Socket> {
  if (url.protocol !== "https:") return socket;
  const host = bareHost(url);
  const servername = isIP(host) ? undefined : host;
  const secured = tls.connect({ socket, host, servername, secureContext: trustedCertificates() });
  await step(secured, "secureConnect");
  return secured;
}

export async function connectToProxy(proxy: URL): Promise<Socket> {
  try {
    return await secure(proxy, await dial(proxy));
  } catch (error) {
    throw connectionError(error, `the proxy ${proxy.host} cannot be reached`);
  }
}

export function proxyCredentials({ username, password }: URL): Record<string, string> {
  if (!username) return {};
  const pair = querystring.unescape(`${username}:${password}`);
  return { "proxy-authorization": `Basic ${Buffer.from(pair).toString("base64")}` };
}

export function proxyRefusal(proxy: URL, status: number): ConnectionError {
  const reason =
    status === 407
      ? "wants a valid user name and password (407). Give them as http://USER:PASSWORD@HOST:PORT"
      : `would not connect to it (${status})`;
  return new ConnectionError(`the proxy ${proxy.host} ${reason}`, { isLasting: status < 500 && status !== 429 });
}

async function tunnel(proxy: URL, host: string, port: number): Promise<Socket> {
  const socket = await connectToProxy(proxy);
  const path = `${isIPv6(host) ? `[${host}]` : host}:${port}`;
  const headers = { host: path, ...proxyCredentials(proxy) };
  const request = http.request({ method: "CONNECT", path, headers, createConnection: () => socket }).end();
  const [answer] = await step(request, "connect").catch((error) => {
    throw connectionError(error, `the proxy ${proxy.host} did not answer`);
  });
  const { statusCode = 0 } = answer as IncomingMessage;
  if (statusCode === 200) return socket;
  socket.destroy();
  throw proxyRefusal(proxy, statusCode);
}

/** A connection to the URL's server, with TLS if it is https. */
export async function connect(url: URL, { proxy, addresses }: Route): Promise<Socket> {
  if (!proxy) return secure(url, await dial(url, addresses));
  // A proxy takes one address, and may lack IPv6.
  const host = addresses?.find((address) => !isIPv6(address)) ?? addresses?.[0] ?? bareHost(url);
  return secure(url, await tunnel(proxy, host, portOf(url)));
}
