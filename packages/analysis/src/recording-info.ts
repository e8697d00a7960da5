import { createHash } from "node:crypto";
import { type ByteSource, formatClock } from "@sleepgate/edf-core";
import type { RecordingInfo } from "@sleepgate/schemas";
import type { Study } from "./study.ts";

const HASH_BLOCK_BYTES = 2 ** 20;

/** What a result says of its recording. It reads the whole file once more, for the checksum. */
export async function describeRecording(study: Study, signal?: AbortSignal): Promise<RecordingInfo> {
  const { edf, timeline, analysed } = study;
  const { seconds: startSeconds } = timeline.start;
  return {
    format: edf.header.format,
    durationSeconds: timeline.duration,
    sha256: await hashOf(edf.source, signal),
    startTime: startSeconds === null ? null : formatClock(startSeconds),
    segments: timeline.segments.map(({ onset, duration }) => ({ onset, duration })),
    analysed,
  };
}

async function hashOf(source: ByteSource, signal?: AbortSignal): Promise<string> {
  const digest = createHash("sha256");
  const scratch = new Uint8Array(HASH_BLOCK_BYTES);
  for (let at = 0; at < source.size; at += scratch.length) {
    signal?.throwIfAborted();
    digest.update(await source.read(at, Math.min(scratch.length, source.size - at), scratch));
  }
  return digest.digest("hex");
}
