import { type ByteSource, Edf, type Physical, type Selection, type Trace } from "@sleepgate/edf-core";
import type { Envelope } from "./envelope.ts";

/**
 * Frees arrays at once, and leaves them empty. A browser lets a hundred megabytes of them pile up before it collects
 * any, which a few long pages would reach.
 */
export function release(...arrays: { buffer: ArrayBufferLike }[]): void {
  for (const { buffer } of arrays) if (buffer instanceof ArrayBuffer && !buffer.detached) buffer.transfer(0);
}

export function releaseEnvelopes(envelopes: Envelope[]): void {
  for (const { lows, highs } of envelopes) release(lows, highs);
}

/** `edf.read`, which also frees the blocks that the reader offers its source to fill. */
export async function readTidily({ source, header }: Edf, selection: Selection): Promise<Trace<Physical>[]> {
  const blocks = new Set<Uint8Array>();
  const watched: ByteSource = {
    size: source.size,
    read(offset, length, block) {
      if (block) blocks.add(block);
      return source.read(offset, length, block);
    },
  };
  const traces = await new Edf(watched, header).read(selection);
  release(...blocks);
  return traces;
}
