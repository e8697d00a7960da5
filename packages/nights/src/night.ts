import type { ByteSource } from "@sleepgate/edf-core";

/** The files of one night. */
export interface NightFiles {
  /** The name of its results folder. */
  id: string;
  /** One file, or several that are joined into one recording. */
  recordings: string[];
  /** The data and marker files that its recordings' headers name. */
  companions: string[];
  /** The files of its scoring, the one that says most first. */
  scorings: string[];
  /** Why its recordings were taken for one night, where it has several. */
  joinedBecause?: string;
  /** What is wrong with a file that is meant to be a recording. Such a night cannot be analysed. */
  fault?: string;
}

/** A file that belongs to no night. */
export interface UnusedFile {
  file: string;
  reason: string;
  /** It is a scoring, or is meant as one, and so may yet be given to a night by hand. */
  mayBeScoring?: boolean;
}

/** One of the files that a study is made of, wherever it is kept. */
export interface StudyFile {
  /** Its path or its name, with either kind of slash. */
  path: string;
  /** It throws an `InputError` if the file cannot be read. */
  open(): Promise<ByteSource>;
  /** The file of this name in the same folder, where there is one. */
  beside(name: string): Promise<StudyFile | null>;
}

/** Up to so many of a file's first bytes. */
export const headOf = (source: ByteSource, length: number): Promise<Uint8Array> =>
  source.read(0, Math.min(length, source.size));
