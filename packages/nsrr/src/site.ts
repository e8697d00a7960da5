import { describeFault, HttpError, type Requester, retry } from "@sleepgate/download";
import { InputError } from "@sleepgate/edf-core";
import { fetchOutward } from "@sleepgate/network";
import * as z from "zod";

export const NSRR_URL = "https://sleepdata.org";

/** The API wants the token in its URLs, so no message may quote a URL or a network error's own words. */
export interface Site {
  url: string;
  token?: string;
}

/** A dataset, and a file or folder in it. The empty path is its top folder. */
export interface Location {
  dataset: string;
  path: string;
}

const Dataset = z
  .object({ name: z.string(), path: z.string() })
  .transform(({ name, path }) => ({ slug: path.trim().replace(/^.*\/|\.json$/g, ""), name }));
export type Dataset = z.infer<typeof Dataset>;

const Entry = z
  .object({
    full_path: z.string(),
    is_file: z.boolean(),
    file_size: z.int().nonnegative().nullish(),
    file_checksum_md5: z.string().nullish(),
  })
  .transform((entry) => ({
    path: entry.full_path,
    isFile: entry.is_file,
    size: entry.file_size ?? 0,
    md5: entry.file_checksum_md5?.toLowerCase() || null,
  }));
export type Entry = z.infer<typeof Entry>;

/** Reads `shhs/polysomnography/edfs`, or that folder's address as a browser shows it. */
export function parseLocation(text: string): Location {
  const bare = text.replace(/^https?:\/\/[^/]+\/datasets\/([^/]+)(\/files)?/, "$1");
  const [dataset = "", ...folders] = bare.split("/").filter(Boolean);
  if (!/^[\w-]+$/.test(dataset)) {
    throw new InputError("bad-dataset", "Expected DATASET or DATASET/PATH, such as shhs/polysomnography/edfs.");
  }
  return { dataset: dataset.toLowerCase(), path: folders.join("/") };
}

export function listDatasets(site: Site): Promise<Dataset[]> {
  return readPages(site, "datasets.json", {}, Dataset);
}

/** What a folder holds; for a file, that file. Empty when there is no such thing. */
export async function listFolder(site: Site, { dataset, path }: Location): Promise<Entry[]> {
  const entries = await readPages(site, `datasets/${dataset}/files.json`, { path }, Entry);
  // The site falls back to the nearest folder that exists, which is not what was asked for.
  return entries.filter((entry) => path === "" || `${entry.path}/`.startsWith(`${path}/`));
}

/** Reads until a page adds nothing, which also ends a listing that ignores `page`. */
async function readPages<T>(site: Site, route: string, query: object, item: z.ZodType<T>): Promise<T[]> {
  const items = new Map<string, T>();
  for (let page = 1; ; page++) {
    const known = items.size;
    const parsed = z.array(item).safeParse((await readJson(site, route, { ...query, page })) ?? []);
    if (!parsed.success) throw new Error("NSRR's listing has an unknown form. Its API may have changed.");
    for (const found of parsed.data) items.set(JSON.stringify(found), found);
    if (items.size === known) return [...items.values()];
  }
}

async function readJson(site: Site, route: string, query: object): Promise<unknown> {
  const search = new URLSearchParams({ ...query, ...(site.token && { auth_token: site.token }) });
  const text = await retry(async () => {
    const response = await fetchOutward(`${site.url}/api/v1/${route}?${search}`, {
      signal: AbortSignal.timeout(120_000),
    });
    const body = await response.text();
    if (response.ok) return body;
    if ([401, 403, 404].includes(response.status)) return "";
    throw new HttpError(response.status);
  }).catch((error) => {
    throw new Error(`NSRR could not be reached: ${describeFault(error)}. Check the connection and try again.`);
  });
  if (text.trimStart().startsWith("<")) throw new InputError("nsrr-denied", HIDDEN);
  return text ? JSON.parse(text) : null;
}

const HIDDEN =
  "NSRR answered with a web page: the dataset does not exist, or this token may not see it. See sleepgate nsrr datasets.";

/** Asks for one file. NSRR refuses by redirecting to a web page, which then arrives with status 200. */
export function fileRequester(site: Site, { dataset, path }: Location): Requester {
  const credential = site.token ? `/a/${encodeURIComponent(site.token)}` : "";
  const url = `${site.url}/datasets/${dataset}/files${credential}/m/sleepgate/${path.split("/").map(encodeURIComponent).join("/")}`;
  return async (init) => {
    const response = await fetchOutward(url, init);
    const isPage = response.headers.get("content-type")?.startsWith("text/html");
    const wantsPage = /\.html?$/i.test(path) && !response.redirected;
    if ([401, 403].includes(response.status) || (response.ok && isPage && !wantsPage))
      throw await denial(site, dataset);
    return response;
  };
}

async function denial(site: Site, dataset: string): Promise<InputError> {
  const remedy = `Set NSRR_TOKEN to the token shown at ${NSRR_URL}/token.`;
  if (!site.token) return new InputError("nsrr-denied", `These files of ${dataset} need a token. ${remedy}`);
  const profile = await readJson(site, "account/profile.json", {});
  return new InputError(
    "nsrr-denied",
    z.object({ authenticated: z.literal(true) }).safeParse(profile).success
      ? `Your token has no access to ${dataset}. Request access at ${NSRR_URL}/datasets/${dataset}.`
      : `NSRR does not know this token. ${remedy}`,
  );
}
