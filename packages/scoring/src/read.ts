import { hasEdfSignature, InputError, isGzip } from "@sleepgate/edf-core";
import { decodeSheets, MOST_TEXT_BYTES } from "@sleepgate/tables";
import { type Interpreted, interpret } from "./interpret.ts";
import { relabeller } from "./labels.ts";
import type { Marks, Reader, RecordingTime, Source } from "./marks.ts";
import type { ScoringOptions } from "./options.ts";
import { baseNameOf } from "./paths.ts";
import { readAnnotationFile } from "./readers/edf.ts";
import { marksOfWfdb } from "./readers/wfdb.ts";
import { parseWfdbAnnotations } from "./readers/wfdb-annotations.ts";

/** What one file, or one sheet of a workbook, holds. */
export interface ScoringPart extends Interpreted {
  format: Reader["format"] | "edf" | "wfdb";
  program?: string;
}

/** What is known of a file besides its bytes. */
export interface Surroundings {
  name?: string;
  /** The texts of the BIDS sidecars that apply to it, the nearest last. */
  sidecars?: string[];
  recording?: RecordingTime;
}

type Recognised = Pick<ScoringPart, "format" | "program"> & { marks: Marks };

async function recognise(sources: Source[], readers: Reader[]): Promise<Recognised[]> {
  const recognised: Recognised[] = [];
  for (const source of sources) {
    for (const { format, program, read } of readers) {
      const marks = await read(source);
      if (!marks) continue;
      recognised.push({ format, program, marks });
      break;
    }
  }
  return recognised;
}

async function marksIn(bytes: Uint8Array, options: ScoringOptions, around: Surroundings): Promise<Recognised[]> {
  const name = baseNameOf(around.name ?? "");
  if (hasEdfSignature(bytes)) return [{ format: "edf", ...(await readAnnotationFile(name, bytes)) }];
  const wfdb = parseWfdbAnnotations(bytes);
  if (wfdb) return [{ format: "wfdb", program: "WFDB", marks: marksOfWfdb(wfdb, around.recording?.frameRateHz) }];
  if (isGzip(bytes)) throw new InputError("bad-scoring", "The scoring is compressed. Unpack it with gunzip.");
  if (bytes.length > MOST_TEXT_BYTES) return [];
  const sources = (await decodeSheets(bytes)).map((text) => ({
    name,
    text,
    sidecars: options.stageNumbers === undefined ? (around.sidecars ?? []) : [],
    stageColumn: options.stageColumn,
    relabel: relabeller(options.labels),
  }));
  const { COMMON_READERS, PROGRAM_READERS } = await import("./readers/index.ts");
  // A program's workbook has sheets for its charts too, which can pass for a plain table. To choose a column is to ask for one.
  const own = await recognise(sources, options.stageColumn === undefined ? PROGRAM_READERS : []);
  if (own.length > 0) return own;
  const common = await recognise(sources, COMMON_READERS);
  return common.length > 0 || options.stageColumn === undefined ? common : recognise(sources, PROGRAM_READERS);
}

/** Reads a file, telling its layout from its content. A workbook's fullest sheet comes first. */
export async function readParts(
  bytes: Uint8Array,
  options: ScoringOptions,
  around: Surroundings,
): Promise<ScoringPart[]> {
  const recognised = (await marksIn(bytes, options, around)).sort((a, b) => b.marks.rows.length - a.marks.rows.length);
  return recognised.map(({ marks, ...layout }) => ({ ...layout, ...interpret(marks, options, around.recording) }));
}
