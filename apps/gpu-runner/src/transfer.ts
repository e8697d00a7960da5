import { openAsBlob } from "node:fs";
import { join } from "node:path";
import { describeFault, download, downloadRanges, HttpError, isTransient } from "@sleepgate/download";
import { InputError } from "@sleepgate/edf-core";
import { fetchGuarded, fetchService, type Outgoing, RefusedUrlError } from "@sleepgate/network";
import { type Artifact, LIMITS } from "@sleepgate/schemas";
import { isDiskFull } from "./disk.ts";
import type { Edge } from "./edge.ts";
import { ServiceError } from "./fault.ts";
import type { Lease } from "./lease.ts";

export async function fetchRecording(lease: Lease, path: string, signal: AbortSignal): Promise<void> {
  const { recording } = lease;
  try {
    if (recording.kind === "stored") {
      const options = { size: recording.size, signal, persist: lease.persist.bind(lease) };
      await downloadRanges(path, (init) => fetchSigned(lease.recording.url, init), options);
    } else {
      const { url, allowedHosts } = recording;
      await download(path, (init) => fetchGuarded(url, init, { allowedHosts }), { maxBytes: LIMITS.bytes, signal });
    }
  } catch (error) {
    signal.throwIfAborted();
    if (isDiskFull(error) || (recording.kind === "remote" && error instanceof InputError)) throw error;
    if (recording.kind === "remote" && error instanceof RefusedUrlError) {
      throw new InputError("url-refused", `The recording's URL cannot be fetched: ${error.message}.`);
    }
    const message = `The recording could not be fetched: ${describeFault(error)}.`;
    if (recording.kind === "remote" && error instanceof HttpError && !isTransient(error)) {
      throw new InputError("download-failed", `${message} Check that its URL works without a login.`);
    }
    throw new ServiceError("download-failed", message);
  }
}

const SLOWEST_BYTES_PER_MS = 100;

export async function uploadArtifacts(
  edge: Edge,
  lease: Lease,
  { folder, artifacts }: { folder: string; artifacts: Artifact[] },
  signal: AbortSignal,
): Promise<void> {
  const missing = new Set(artifacts);
  const put = async (artifact: Artifact, url: string): Promise<void> => {
    const timeout = AbortSignal.timeout(60_000 + Math.ceil(artifact.size / SLOWEST_BYTES_PER_MS));
    const body = await openAsBlob(join(folder, artifact.name));
    const response = await fetchSigned(url, { method: "PUT", body, signal: AbortSignal.any([signal, timeout]) });
    await response.arrayBuffer();
    if (!response.ok) throw new HttpError(response.status);
    missing.delete(artifact);
  };
  await lease.persist(async () => {
    const { urls } = await edge.artifactUrls(lease.ticket, [...missing], signal);
    const puts = await Promise.allSettled([...missing].map((artifact) => put(artifact, urls[artifact.name])));
    for (const outcome of puts) if (outcome.status === "rejected") throw outcome.reason;
  }, signal);
}

/** What storage answers to an expired URL: R2 says 400 (its code 10018), and S3 and the local R2 say 403. */
const EXPIRED_STATUSES = [400, 403];

/** An expired URL is worth another try, since a fresh one is on its way. */
async function fetchSigned(url: string, init: Outgoing): Promise<Response> {
  const response = await fetchService(url, init);
  if (!EXPIRED_STATUSES.includes(response.status)) return response;
  await response.arrayBuffer();
  throw new Error("Storage refused a signed URL", { cause: new HttpError(response.status) });
}
