import { existsSync } from "node:fs";
import { readdir, readFile } from "node:fs/promises";
import { extname, join } from "node:path";
import { fileURLToPath } from "node:url";

/** This file and the command's bundle both lie three folders below the package's root. */
const PAGE_FOLDER = fileURLToPath(new URL("../../../apps/web/dist", import.meta.url));
const PAGE = "viewer.html";

const MEDIA_TYPES: Record<string, string> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
};

export interface Served {
  type: string;
  body: Uint8Array | string;
}

/** The built page, by its paths below the link. Only what is listed here is served, so no request can name a file. */
export async function readPageFiles(): Promise<Map<string, Served>> {
  if (!existsSync(join(PAGE_FOLDER, PAGE))) throw new Error("The viewer's page is not built. Run: npm run build");
  const assets = (await readdir(join(PAGE_FOLDER, "assets"))).map((name) => `assets/${name}`);
  const files = new Map<string, Served>();
  for (const path of [PAGE, "favicon.svg", ...assets]) {
    const type = MEDIA_TYPES[extname(path)] ?? "application/octet-stream";
    files.set(path === PAGE ? "" : path, { type, body: await readFile(join(PAGE_FOLDER, path)) });
  }
  return files;
}
