import { statfs } from "node:fs/promises";
import { DiskFullError, explainError } from "@sleepgate/analysis/files";
import type { JobRecording } from "@sleepgate/schemas";
import { ServiceError } from "./fault.ts";

/** A recording that is larger than the whole disk must not stop the runner for good. */
const LONGEST_REST_MS = 120_000;
/** For a recording whose size is not known: a usual night. */
const USUAL_RECORDING_BYTES = 2 ** 28;
/** The artifacts lie beside the recording, and take under half as much. */
const ROOM_PER_RECORDING_BYTE = 1.5;

/** Whether an error says that the disk, or the user's quota of it, is used up. */
export function isDiskFull(error: unknown): boolean {
  return explainError(error) instanceof DiskFullError;
}

/** What the study's owner and the operator's log are told of it. */
export function diskFullError(): ServiceError {
  return new ServiceError("disk-full", "The runner's disk is full. Its operator must make room, or set --work-dir.");
}

/** Keeps a runner whose disk has filled up from claiming, and so spoiling, every study in the queue. */
export class Disk {
  readonly #folder: string;
  #neededBytes = 0;
  #restsUntilMs = 0;

  constructor(folder: string) {
    this.#folder = folder;
  }

  /** Notes that this recording did not fit. */
  overflowed(recording: JobRecording): void {
    const bytes = recording.kind === "stored" ? recording.size : USUAL_RECORDING_BYTES;
    this.#neededBytes = bytes * ROOM_PER_RECORDING_BYTE;
    this.#restsUntilMs = Date.now() + LONGEST_REST_MS;
  }

  /** After an overflow, true until that recording would fit or two minutes have passed. */
  async isFull(): Promise<boolean> {
    if (Date.now() >= this.#restsUntilMs) return false;
    const { bavail: freeBlocks, bsize: blockBytes } = await statfs(this.#folder);
    if (freeBlocks * blockBytes < this.#neededBytes) return true;
    this.#restsUntilMs = 0;
    return false;
  }
}
