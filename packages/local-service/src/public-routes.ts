// What `serve --public-url` lets through. Everything is listed, so that a newer runtime's own routes stay out too.
import type { IncomingHttpHeaders, IncomingMessage, OutgoingHttpHeaders } from "node:http";
import { InputError } from "@sleepgate/edf-core";

/** Where local R2 listens, beside the Worker. */
export const LOCAL_STORAGE_PATH = "/cdn-cgi/local/r2/s3";

export interface Publication {
  publicUrl: URL;
  /** The paths of the page's files. */
  pagePaths: Set<string>;
  corsOrigins: string[];
}

/** A request as it is passed on. */
export interface Admitted {
  /** Null for a browser's preflight of storage, which `replyHeaders` answer. */
  path: string | null;
  headers: OutgoingHttpHeaders;
  replyHeaders?: OutgoingHttpHeaders;
}

const API_PATH = /^\/(v1\/.*|docs|openapi\.json)$/;
const STORAGE_PATH = /^\/storage(\/.+)$/;

const BODY_HEADERS = ["content-length", "content-type", "transfer-encoding"];
/** No others: one such as `x-amz-copy-source` would change what a signed URL does. */
const STORAGE_HEADERS = [...BODY_HEADERS, "range"];
const WORKER_HEADERS = [
  ...BODY_HEADERS,
  ...["accept", "accept-encoding", "if-none-match", "if-range", "range", "user-agent"],
  ...["authorization", "cancel-after", "idempotency-key", "prefer"],
  ...["origin", "access-control-request-headers", "access-control-request-method"],
];

/** The origin that users will type. The page and the API must lie at its root. */
export function parsePublicUrl(text: string): URL {
  const url = URL.parse(text);
  if (url && /^https?:$/.test(url.protocol) && url.href === `${url.origin}/`) return url;
  const message = `"${text}" is not a public URL. Give one like https://sleep.lab.example, with no path.`;
  throw new InputError("bad-url", message);
}

function pick(headers: IncomingHttpHeaders, names: string[]): OutgoingHttpHeaders {
  return Object.fromEntries(Object.entries(headers).filter(([name]) => names.includes(name)));
}

/** The last entry is the reverse proxy's word. Those before it are the caller's own. */
function callerAddress({ headers, socket }: IncomingMessage): string | undefined {
  return headers["x-forwarded-for"]?.toString().split(",").at(-1)?.trim() ?? socket.remoteAddress;
}

/** As a deployed bucket's rule: other sites' pages may use signed URLs if CORS_ORIGINS names them. */
function storageCors(origin: string | undefined, corsOrigins: string[]): OutgoingHttpHeaders {
  if (!origin || !(corsOrigins.includes(origin) || corsOrigins.includes("*"))) return {};
  return {
    "access-control-allow-origin": origin,
    "access-control-allow-methods": "GET, PUT",
    "access-control-allow-headers": "content-type, range",
    "access-control-expose-headers": "etag",
    vary: "origin",
  };
}

/** Null for a request that is not for the API, the page or a signed storage URL. */
export function admit(request: IncomingMessage, { publicUrl, pagePaths, corsOrigins }: Publication): Admitted | null {
  const { method = "", url = "", headers } = request;
  // What is passed on is the path as it was judged, with its dot segments resolved.
  const target = url.startsWith("/") ? URL.parse(publicUrl.origin + url) : null;
  if (!target) return null;
  const { pathname, search, searchParams } = target;

  if (API_PATH.test(pathname) || pagePaths.has(pathname)) {
    const told = { "x-forwarded-host": publicUrl.host, "cf-connecting-ip": callerAddress(request) ?? "" };
    return { path: pathname + search, headers: { ...pick(headers, WORKER_HEADERS), ...told } };
  }

  const objectPath = STORAGE_PATH.exec(pathname)?.[1];
  if (!objectPath || !searchParams.has("X-Amz-Signature") || !["GET", "PUT", "OPTIONS"].includes(method)) return null;
  return {
    path: method === "OPTIONS" ? null : LOCAL_STORAGE_PATH + objectPath + search,
    // The name that the Worker has signed for.
    headers: { ...pick(headers, STORAGE_HEADERS), host: "localhost" },
    replyHeaders: storageCors(headers.origin, corsOrigins),
  };
}
