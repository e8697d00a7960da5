import { createHash, randomBytes } from "node:crypto";
import { once } from "node:events";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import type { Recording } from "@sleepgate/analysis/files";
import { InputError } from "@sleepgate/edf-core";
import { type Night, sourcesOf } from "@sleepgate/review";
import { readPageFiles } from "../viewer-page.ts";
import { answer, refusal, type Site } from "./answer.ts";

/** A night that is being served. */
export interface Viewer extends AsyncDisposable {
  /** Opens the viewer in a browser on this machine. Whoever holds it can read the recording. */
  url: string;
  /** Stops serving, and closes the recording. */
  close(): Promise<void>;
}

/** A browser keeps unsaved corrections for each port, so the same one is taken whenever it is free. */
const USUAL_PORT = 8790;

const HEADERS = {
  "content-security-policy":
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; connect-src 'self'; " +
    "worker-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  "cache-control": "no-store",
  "cross-origin-resource-policy": "same-origin",
  "referrer-policy": "no-referrer",
  "x-content-type-options": "nosniff",
};

/** Serves one night on loopback. Once this has succeeded, closing the viewer closes the recording. */
export async function serveViewer(recording: Recording, night: Omit<Night, "id">, port?: number): Promise<Viewer> {
  const files = await readPageFiles();
  files.set("night.json", { type: "application/json", body: JSON.stringify({ ...night, id: idOf(night) }) });
  const site: Site = { secret: randomBytes(24).toString("base64url"), files, recording: recording.edf.source };
  const server = createServer(async (request, response) => {
    const { status, type, headers, body } = await answer(request, site).catch(() =>
      refusal(500, "The recording can no longer be read."),
    );
    response.writeHead(status, {
      ...HEADERS,
      ...headers,
      "content-type": type,
      "content-length": Buffer.byteLength(body),
    });
    response.end(body);
  });
  await (port === undefined ? listen(server, USUAL_PORT).catch(() => listen(server, 0)) : listen(server, port));

  async function close(): Promise<void> {
    server.close();
    server.closeAllConnections();
    await recording.close();
  }
  const address = server.address() as AddressInfo;
  return { url: `http://127.0.0.1:${address.port}/${site.secret}/`, close, [Symbol.asyncDispose]: close };
}

/** Corrections made against another recording, scoring or analysis must not be replayed on this one. */
function idOf(night: Omit<Night, "id">): string {
  const basis = [night.result.recording.sha256, sourcesOf(night)];
  return createHash("sha256").update(JSON.stringify(basis)).digest("hex");
}

async function listen(server: Server, port: number): Promise<void> {
  try {
    await once(server.listen(port, "127.0.0.1"), "listening");
  } catch (cause) {
    const message = `Port ${port} is in use, or not allowed. Choose another with --port, or 0 for any that is free.`;
    throw new InputError("port-in-use", message, { cause });
  }
}
