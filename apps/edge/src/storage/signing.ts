import { GetObjectCommand, PutObjectCommand, S3Client, UploadPartCommand } from "@aws-sdk/client-s3";
import { getSignedUrl } from "@aws-sdk/s3-request-presigner";
import type { Edge } from "../settings.ts";
import { fromNow, iso, SECOND } from "../time.ts";

const BOUND_TO_LENGTH = { signableHeaders: new Set(["content-length"]) };

export function storageEndpoint(edge: Edge, requestUrl: string): URL {
  return new URL(edge.R2_ENDPOINT, requestUrl);
}

/** Short-lived URLs of R2's S3 endpoint. Signing is arithmetic, and sends nothing. */
export class Signer {
  readonly expiresAt: string;
  readonly #client: S3Client;
  readonly #bucket: string;
  readonly #lifetime: { expiresIn: number };

  constructor(edge: Edge, requestUrl: string) {
    this.#client = new S3Client({
      region: "auto",
      endpoint: storageEndpoint(edge, requestUrl).href,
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

  part(key: string, part: { uploadId: string; number: number; size: number }): Promise<string> {
    const command = new UploadPartCommand({
      Bucket: this.#bucket,
      Key: key,
      UploadId: part.uploadId,
      PartNumber: part.number,
      ContentLength: part.size,
    });
    return getSignedUrl(this.#client, command, { ...this.#lifetime, ...BOUND_TO_LENGTH });
  }

  put(key: string, size: number): Promise<string> {
    const command = new PutObjectCommand({ Bucket: this.#bucket, Key: key, ContentLength: size });
    return getSignedUrl(this.#client, command, { ...this.#lifetime, ...BOUND_TO_LENGTH });
  }

  /** Always a download: under `serve`, storage shares its origin with the page that holds the key. */
  get(key: string): Promise<string> {
    const command = new GetObjectCommand({
      Bucket: this.#bucket,
      Key: key,
      ResponseContentDisposition: `attachment; filename="${key.split("/").at(-1)}"`,
    });
    return getSignedUrl(this.#client, command, this.#lifetime);
  }
}
