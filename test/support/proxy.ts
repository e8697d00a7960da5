import { request as forward, type IncomingMessage } from "node:http";
import { pipeline } from "node:stream";
import { type Loopback, serveLoopback } from "./loopback.ts";

/**
 * `refuse` never reaches the server, and `expired` gets what the real R2 says of an old URL. The server acts on the
 * others: `drop` loses its reply, `stall` withholds it, and `cut` breaks it off.
 */
export type Fate = "pass" | "refuse" | "expired" | "drop" | "stall" | "cut";

/** A bad network in front of a loopback port. The Host header is kept, so that signed URLs hold. */
export function serveProxy(port: number, fateOf: (request: IncomingMessage) => Fate): Promise<Loopback> {
  return serveLoopback((request, response) => {
    const fate = fateOf(request);
    if (fate === "refuse") return void response.destroy();
    if (fate === "expired") return void response.writeHead(400).end("<Error><Code>ExpiredRequest</Code></Error>");
    const { method, url: path, headers } = request;
    const onward = forward({ host: "127.0.0.1", port, method, path, headers, agent: false }, async (reply) => {
      const body = await reply.toArray().then(Buffer.concat, () => null);
      if (!body || fate === "drop") return void response.destroy();
      if (fate === "stall") return;
      response.writeHead(reply.statusCode ?? 502, reply.headers);
      if (fate === "cut")
        response.write(body.subarray(0, body.length >> 1), () => setTimeout(() => response.destroy(), 30));
      else response.end(body);
    });
    onward.on("error", () => response.destroy());
    pipeline(request, onward, () => {});
  });
}
