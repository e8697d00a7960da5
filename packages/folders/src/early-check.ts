import { openAsBlob } from "node:fs";
import { stat } from "node:fs/promises";
import { InputError, openEdf } from "@sleepgate/edf-core";
import { checkStudy } from "@sleepgate/psg";
import { LIMITS } from "@sleepgate/schemas";
import { tableAt } from "./from-table.ts";

/** A lone file's own fault is worth knowing before a model is downloaded or a service started for it. */
export async function checkEarly([path, ...others]: string[]): Promise<void> {
  if (others.length > 0 || !(await stat(path)).isFile() || (await tableAt(path))) return;
  try {
    checkStudy((await openEdf(await openAsBlob(path), { maxSignals: LIMITS.signals })).header);
  } catch (error) {
    // Anything else is found, and better explained, when the file is opened in earnest.
    if (!(error instanceof InputError) || error.code === "gzip") return;
    const hint = /\.([ct]sv|xlsx)$/i.test(path)
      ? ' If it is meant as a table of nights, give it a column "recording".'
      : "";
    throw new InputError(error.code, `${path}: ${error.message}${hint}`);
  }
}
