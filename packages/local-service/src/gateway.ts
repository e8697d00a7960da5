import { once } from "node:events";
import { createServer, request as forward, type IncomingMessage, type ServerResponse, STATUS_CODES } from "node:http";
import type { AddressInfo } from "node:net";
import { pipeline } from "node:stream";
import { LOOPBACK } from "./occupy.ts";
import { type Admitted, admit, type Publication } from "./public-routes.ts";

export interface Gateway extends AsyncDisposable {
  url: string;
}

/** Longer than a reverse proxy keeps an idle connection, so that it never sends on one that is just closing. */
const KEEP_ALIVE_MS = 120_000;

const HOP_BY_HOP_HEADERS = ["connection", "keep-alive", "transfer-encoding"];

function refuse(response: ServerResponse, status: number, code: string, detail: string): void {
  const problem = { type: "about:blank", title: STATUS_CODES[status], status, code, detail };
  response.writeHead(status, { "content-type": "application/problem+json" }).end(JSON.stringify(problem));
}

function pass(request: IncomingMessage, response: ServerResponse, workerUrl: string, admitted: Admitted): void {
  const { path, headers, replyHeaders } = admitted;
  const onward = forward(workerUrl, { method: request.method, path, headers, agent: false }, (reply) => {
    const kept = Object.entries(reply.headers).filter(([name]) => !HOP_BY_HOP_HEADERS.includes(name));
    response.writeHead(reply.statusCode ?? 502, { ...Object.fromEntries(kept), ...replyHeaders });
    pipeline(reply, response, () => {});
  });
  onward.on("error", () => {
    if (!response.headersSent) refuse(response, 502, "internal", "The service did not answer. Try again.");
  });
  response.on("close", () => onward.destroy());
  request.pipe(onward);
}

/**
 * What a reverse proxy is pointed at. The local runtime answers routes and headers of its own before the Worker sees a
 * request, so it must never be published itself, however the reverse proxy is configured.
 */
export async function startGateway(port: number, workerUrl: string, publication: Publication): Promise<Gateway> {
  // An upload takes as long as its line needs.
  const options = { requestTimeout: 0, keepAliveTimeout: KEEP_ALIVE_MS };
  const server = createServer(options, (request, response) => {
    const admitted = admit(request, publication);
    if (!admitted) refuse(response, 404, "not-found", "There is no such route.");
    else if (admitted.path === null) response.writeHead(204, admitted.replyHeaders).end();
    else pass(request, response, workerUrl, admitted);
  });
  await once(server.listen(port, LOOPBACK), "listening");
  return {
    url: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}`,
    async [Symbol.asyncDispose]() {
      server.close().closeAllConnections();
      await once(server, "close");
    },
  };
}
