import { stat } from "node:fs/promises";
import { basename } from "node:path";
import { type ByteSource, InputError, openEdf } from "@sleepgate/edf-core";
import { formatOf, HEAD_BYTES, readStored } from "@sleepgate/formats";
import { headOf } from "@sleepgate/nights";
import { checkStudy } from "@sleepgate/psg";
import { LIMITS } from "@sleepgate/schemas";
import { studyFile } from "./files.ts";
import { tableAt } from "./from-table.ts";

/** A lone file's own fault is worth knowing before a model is downloaded or a service started for it. */
export async function checkEarly([path, ...others]: string[]): Promise<void> {
  if (others.length > 0 || !(await stat(path)).isFile() || (await tableAt(path))) return;
  try {
    const file = studyFile(path);
    const source = await file.open();
    const format = formatOf(await headOf(source, HEAD_BYTES));
    const beside = async (name: string): Promise<ByteSource | null> => (await file.beside(name))?.open() ?? null;
    if (format) await readStored(format, { name: basename(path), source, beside }, LIMITS.signals);
    else checkStudy((await openEdf(source, { maxSignals: LIMITS.signals })).header);
  } catch (error) {
    // Anything else is found, and better explained, when the file is opened in earnest.
    if (!(error instanceof InputError) || error.code === "gzip") return;
    throw new InputError(error.code, `${path}: ${error.message}${error.code === "not-edf" ? hintFor(path) : ""}`);
  }
}

function hintFor(path: string): string {
  if (/\.(dat|mat|eeg|vmrk)$/i.test(path))
    return " If it is part of a WFDB or BrainVision recording, give the .hea or .vhdr file.";
  return /\.([ct]sv|xlsx)$/i.test(path) ? ' If it is meant as a table of nights, give it a column "recording".' : "";
}
