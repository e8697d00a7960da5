// Reads, filters and thins the signals, so that the page only has to draw them.
import "../jitless.ts";
import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex, utf8ToBytes } from "@noble/hashes/utils.js";
import { Edf, openEdf, type Start } from "@sleepgate/edf-core";
import {
  chooseScales,
  describeChannels,
  type Envelope,
  findWaves,
  readEnvelopes,
  releaseEnvelopes,
  type Scale,
  type TraceRequest,
  type ViewChannel,
  whyNotSameRecording,
} from "@sleepgate/review";
import { type Channel, LIMITS, type Result, type Span, type Waves } from "@sleepgate/schemas";
import { expose } from "comlink";
import { openFiles } from "../local/recording.ts";
import { fileSource, servedSource } from "./sources.ts";

/** What the viewer needs to know of a recording before it draws. */
export interface Survey {
  /** To the fraction of a second, which a result leaves out. */
  start: Start;
  channels: ViewChannel[];
  scales: Scale[];
  /** The same for every recording with these channels. */
  montageId: string;
}

let edf: Edf;

const operations = {
  /** The user's files of one night, or the address at which the command serves it. */
  async open(recording: File[] | string): Promise<void> {
    if (typeof recording === "string")
      edf = await openEdf(await servedSource(recording), { maxSignals: LIMITS.signals });
    else ({ edf } = await openFiles(recording, fileSource));
  },

  whyNotOf(result: Result, onProgress: (fraction: number) => void): Promise<string | null> {
    return whyNotSameRecording(edf, result, { createHasher: sha256.create, onProgress, wasUploaded: true });
  },

  async survey(analysed: Channel[], segments: Span[]): Promise<Survey> {
    const channels = describeChannels(edf.header.signals, analysed);
    const firstRecord = new Edf(edf.source, { ...edf.header, recordCount: 1 });
    const [{ start }, scales] = await Promise.all([firstRecord.timeline(), chooseScales(edf, segments, channels)]);
    const montage = JSON.stringify(
      channels.map(({ index, label, kind, rateHz, unit }) => [index, label, kind, rateHz, unit]),
    );
    return { start, channels, scales, montageId: bytesToHex(sha256(utf8ToBytes(montage))) };
  },

  waves(result: Result): Promise<Waves> {
    return findWaves(edf, result);
  },

  /** The answer is copied and not transferred, since a browser frees a transferred buffer only when it collects. */
  async read(segments: Span[], request: TraceRequest): Promise<Envelope[]> {
    const envelopes = await readEnvelopes(edf, segments, request);
    setTimeout(() => releaseEnvelopes(envelopes));
    return envelopes;
  },
};

export type Operations = typeof operations;
expose(operations);
