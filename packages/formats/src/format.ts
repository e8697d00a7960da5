// What each format's reader gives. All that follows from there is the same for every format.
import type { ByteSource, Patient, Start, Warning } from "@sleepgate/edf-core";

/** One signal, in the numbers that its file stores. */
export interface Channel {
  label: string;
  unit: string;
  transducer?: string;
  prefiltering?: string;
  samplesPerFrame: number;
  /** A physical value is `gain * stored + offset`. */
  gain: number;
  offset: number;
  /** The least and the most that the recorder could store, where it stores integers. */
  rails?: [min: number, max: number];
}

/** A marker or an event. Its place is in frames as they are stored, with no gaps. */
export interface Note {
  frame: number;
  frameCount: number | null;
  text: string;
}

/** Where the recorder was started again. */
export interface Restart {
  frame: number;
  /** From the recording's start. Null if the file does not say. */
  onsetSeconds: number | null;
}

/** A recording whose header has been read. A frame is the shortest stretch with whole samples of every signal. */
export interface Stored {
  patient: Partial<Patient>;
  start: Start;
  frameRateHz: number;
  frameCount: number;
  channels: Channel[];
  notes: Note[];
  restarts: Restart[];
  warnings: Warning[];
  /** Each channel's stored numbers in so many frames. NaN stands for a missing sample. */
  readFrames(first: number, count: number): Promise<Float64Array[]>;
}

/** Opens a file that a header names, in the header's own folder. */
export type Companions = (name: string) => Promise<ByteSource>;

export interface Format {
  name: "WFDB" | "BrainVision" | "GDF";
  /** Whether a file that begins so is this format's. */
  recognises(head: Uint8Array): boolean;
  /** Reads headers and markers, and no samples. `name` is the file's own. */
  read(file: ByteSource, companions: Companions, name: string): Promise<Stored>;
}
