import { GetObjectCommand, PutObjectCommand, S3Client, UploadPartCommand } from "@aws-sdk/client-s3";
import { getSignedUrl } from "@aws-sdk/s3-request-presigner";
import type { Edge } from "../settings.ts";
import { fromNow, iso, SECOND } from "../time.ts";

const BOUND_TO_LENGTH = { signableHeaders: new Set(["content-length"]) };

export function storageEndpoint(edge: Edge, requestUrl: string): URL {
  return new URL(edge.R2_ENDPOINT, requestUrl);
}

/**
 * Local R2 answers only to a loopback name, and a signature covers the name. So a URL for a caller who came through the
 * gateway of `serve --public-url` is signed as that will pass it on, and given out under the public address.
 */
function endpoints(edge: Edge, requestUrl: string): { signed: string; shown: string } {
  const { href } = storageEndpoint(edge, requestUrl);
  if (new URL(requestUrl).origin !== edge.PUBLIC_URL) return { signed: href, shown: href };
  return { signed: storageEndpoint(edge, "http://localhost").href, shown: `${edge.PUBLIC_URL}/storage` };
}

/** Short-lived URLs of R2's S3 endpoint. Signing is arithmetic, and sends nothing. */
export class Signer {
  readonly expiresAt: string;
  readonly #client: S3Client;
  readonly #endpoints: { signed: string; shown: string };
  readonly #bucket: string;
  readonly #lifetime: { expiresIn: number };

  constructor(edge: Edge, requestUrl: string) {
    this.#endpoints = endpoints(edge, requestUrl);
    this.#client = new S3Client({
      region: "auto",
      endpoint: this.#endpoints.signed,
      forcePathStyle: true,
      credentials: { accessKeyId: edge.R2_ACCESS_KEY_ID, secretAccessKey: edge.R2_SECRET_ACCESS_KEY },
      // Otherwise each URL would carry the checksum of an empty body.
      requestChecksumCalculation: "WHEN_REQUIRED",
      responseChecksumValidation: "WHEN_REQUIRED",
    });
    this.#bucket = edge.R2_BUCKET;
    this.#lifetime = { expiresIn: edge.URL_SECONDS };
    this.expiresAt = iso(fromNow(edge.URL_SECONDS * SECOND));
  }

  async part(key: string, part: { uploadId: string; number: number; size: number }): Promise<string> {
    const command = new UploadPartCommand({
      Bucket: this.#bucket,
      Key: key,
      UploadId: part.uploadId,
      PartNumber: part.number,
      ContentLength: part.size,
    });
    return this.#shown(await getSignedUrl(this.#client, command, { ...this.#lifetime, ...BOUND_TO_LENGTH }));
  }

  async put(key: string, size: number): Promise<string> {
    const command = new PutObjectCommand({ Bucket: this.#bucket, Key: key, ContentLength: size });
    return this.#shown(await getSignedUrl(this.#client, command, { ...this.#lifetime, ...BOUND_TO_LENGTH }));
  }

  /** Always a download: under `serve`, storage shares its origin with the page that holds the key. */
  async get(key: string): Promise<string> {
    const command = new GetObjectCommand({
      Bucket: this.#bucket,
      Key: key,
      ResponseContentDisposition: `attachment; filename="${key.split("/").at(-1)}"`,
    });
    return this.#shown(await getSignedUrl(this.#client, command, this.#lifetime));
  }

  #shown(signedUrl: string): string {
    return signedUrl.replace(this.#endpoints.signed, this.#endpoints.shown);
  }
}
