import { timingSafeEqual } from "node:crypto";
import type { IncomingMessage } from "node:http";
import type { ByteSource } from "@sleepgate/edf-core";
import type { Served } from "../viewer-page.ts";

/** All that one link leads to. */
export interface Site {
  /** The first part of the link's path, which cannot be guessed. */
  secret: string;
  files: Map<string, Served>;
  recording: ByteSource;
}

export interface Answer extends Served {
  status: number;
  headers?: Record<string, string>;
}

/** Any port will do, so that an SSH tunnel works. A site that points its own name at 127.0.0.1 is refused. */
const LOOPBACK_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i;

/** The page reads a megabyte at a time, or one record where that is larger. */
const MOST_RANGE_BYTES = 2 ** 28;

export function refusal(status: number, reason: string): Answer {
  return { status, type: "text/plain; charset=utf-8", body: `${reason}\n` };
}

/** Nothing here writes: the scorer's files are saved by the browser. */
export async function answer({ method, url = "", headers }: IncomingMessage, site: Site): Promise<Answer> {
  if (!LOOPBACK_HOST.test(headers.host ?? ""))
    return refusal(403, "The viewer answers only to 127.0.0.1 and localhost.");
  const [, secret = "", path] = /^\/([^/?]*)\/([^?]*)/.exec(url) ?? [];
  if (!isSame(secret, site.secret)) return refusal(403, "Open the whole link that sleepgate view printed.");
  if (method !== "GET" && method !== "HEAD") {
    return { ...refusal(405, "The viewer only reads."), headers: { allow: "GET, HEAD" } };
  }
  if (path === "recording") return rangeOf(site.recording, headers.range);
  const file = site.files.get(path);
  return file ? { status: 200, ...file } : refusal(404, "There is nothing here.");
}

function isSame(given: string, secret: string): boolean {
  const givenBytes = Buffer.from(given);
  return givenBytes.length === secret.length && timingSafeEqual(givenBytes, Buffer.from(secret));
}

async function rangeOf(source: ByteSource, range = ""): Promise<Answer> {
  const [, firstText, lastText] = /^bytes=(\d+)-(\d*)$/.exec(range) ?? [];
  const first = Number(firstText);
  const last = Math.min(Number(lastText || source.size), source.size - 1, first + MOST_RANGE_BYTES - 1);
  if (!(first <= last)) {
    const headers = { "content-range": `bytes */${source.size}` };
    return { ...refusal(416, "Ask for one range of the recording's bytes."), headers };
  }
  return {
    status: 206,
    type: "application/octet-stream",
    headers: { "content-range": `bytes ${first}-${last}/${source.size}` },
    body: await source.read(first, last - first + 1),
  };
}
