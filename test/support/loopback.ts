import { once } from "node:events";
import { createServer, type IncomingMessage, type RequestListener, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";

export interface Loopback extends AsyncDisposable {
  url: string;
}

/** An HTTP server on a free loopback port, for `await using`. */
export async function serveLoopback(listener: RequestListener): Promise<Loopback> {
  const server = createServer(listener).listen(0, "127.0.0.1");
  await once(server, "listening");
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    async [Symbol.asyncDispose]() {
      server.close().closeAllConnections();
      await once(server, "close");
    },
  };
}

/** Answers with a file or the range asked for, and breaks the connection after `cutAfter` bytes. */
export function sendFile(
  request: IncomingMessage,
  response: ServerResponse,
  file: Uint8Array,
  cutAfter = Number.POSITIVE_INFINITY,
): void {
  const { range } = request.headers;
  const [first = 0, last = file.length - 1] = range?.match(/\d+/g)?.map(Number) ?? [];
  const body = file.subarray(first, last + 1);
  if (range) response.setHeader("content-range", `bytes ${first}-${last}/${file.length}`);
  response.writeHead(range ? 206 : 200, { "content-length": body.length });
  if (cutAfter >= body.length) response.end(body);
  else response.write(body.subarray(0, cutAfter), () => setTimeout(() => response.destroy(), 30));
}

/** A port that was free a moment ago. */
export async function freePort(): Promise<number> {
  await using server = await serveLoopback(() => {});
  return Number(new URL(server.url).port);
}
