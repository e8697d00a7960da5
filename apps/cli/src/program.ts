import { guardNumbers } from "@sleepgate/analysis/process-settings";
import { Command, CommanderError } from "commander";
import { reportFailure } from "./failure.ts";
import { refuseFlagsKeptByNpm } from "./npm-flags.ts";
import { note, plain } from "./terminal.ts";

/** A command whose usage errors take one line. */
export function createProgram(name: string): Command {
  return new Command(name).exitOverride().configureOutput({ outputError: (text) => note(plain(text).trim()) });
}

/** Exit 2 for bad input or usage, and 1 for anything else. */
export async function runProgram(program: Command): Promise<void> {
  guardNumbers();
  // A reader such as `head` may close the pipe early, which is no fault.
  process.stdout.on("error", (error: NodeJS.ErrnoException) => process.exit(error.code === "EPIPE" ? 0 : 1));
  program.hook("preAction", (_, command) => refuseFlagsKeptByNpm(command));
  try {
    await program.parseAsync();
  } catch (error) {
    if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
    else reportFailure(error);
  }
}
