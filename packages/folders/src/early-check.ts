import { openAsBlob } from "node:fs";
import { stat } from "node:fs/promises";
import { InputError, openEdf } from "@sleepgate/edf-core";
import { checkStudy } from "@sleepgate/psg";
import { LIMITS } from "@sleepgate/schemas";

/** A lone file's own fault is worth knowing before a model is downloaded or a service started for it. */
export async function checkEarly([path, ...others]: string[]): Promise<void> {
  if (others.length > 0 || !(await stat(path)).isFile()) return;
  try {
    checkStudy((await openEdf(await openAsBlob(path), { maxSignals: LIMITS.signals })).header);
  } catch (error) {
    // Anything else is found, and better explained, when the file is opened in earnest.
    if (error instanceof InputError && error.code !== "gzip")
      throw new InputError(error.code, `${path}: ${error.message}`);
  }
}
