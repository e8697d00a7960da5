import { explainError } from "@sleepgate/analysis/failure";
import { InputError } from "@sleepgate/edf-core";
import { note } from "./terminal.ts";

/** One line for the user. The exit code is 2 when every fault lies in what they supplied, and otherwise 1. */
export function reportFailure(cause: unknown, prefix = ""): void {
  const error = explainError(cause);
  note(`${prefix}error: ${error.message}`);
  if (process.env.SLEEPGATE_DEBUG) console.error(cause);
  if (process.exitCode !== 1) process.exitCode = error instanceof InputError ? 2 : 1;
}
