import { once } from "node:events";
import { createServer, type IncomingMessage } from "node:http";
import { type AddressInfo, connect } from "node:net";
import { pipeline } from "node:stream";
import type { Loopback } from "./loopback.ts";

export interface ForwardProxy extends Loopback {
  /** Each request's method and target. */
  asked: string[];
}

/**
 * A proxy as HTTP_PROXY names one. It contacts nothing that it is asked for: it answers a plain request itself, and leads
 * every tunnel to `tunnelPort` on loopback. With `password`, it wants that from the user "lab".
 */
export async function serveForwardProxy({ tunnelPort = 0, password = "" } = {}): Promise<ForwardProxy> {
  const asked: string[] = [];
  const credentials = password ? `Basic ${btoa(`lab:${password}`)}` : undefined;
  function isAdmitted({ method, url, headers }: IncomingMessage): boolean {
    asked.push(`${method} ${url}`);
    return headers["proxy-authorization"] === credentials;
  }
  const server = createServer((request, response) =>
    response.writeHead(isAdmitted(request) ? 200 : 407).end("proxied"),
  );
  server.on("connect", (request, socket) => {
    if (!isAdmitted(request)) return socket.end("HTTP/1.1 407 Who\r\n\r\n");
    if (!tunnelPort) return socket.end("HTTP/1.1 403 No\r\n\r\n");
    socket.write("HTTP/1.1 200 Yes\r\n\r\n");
    pipeline(socket, connect(tunnelPort, "127.0.0.1"), socket, () => {});
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    asked,
    [Symbol.asyncDispose]: async () => server.close().closeAllConnections(),
  };
}
