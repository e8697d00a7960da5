// `npm start`: one study's whole way through the service, on this machine.
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { resolveModel } from "@sleepgate/analysis";
import { sleepgateHome, writeAtomically } from "@sleepgate/analysis/files";
import { createClient } from "@sleepgate/client";
import { InputError, synthesizeStudy, writeEdf } from "@sleepgate/edf-core";
import { startService } from "@sleepgate/local-service";
import { fetchForClient } from "@sleepgate/network";
import { type AnalysisFlags, addAnalysisFlags, addModelFlags, type ModelFlags } from "./flags.ts";
import { addFolderFlags, type FolderFlags } from "./folder-flags.ts";
import { createProgram, runProgram } from "./program.ts";
import { analyzeRemotely } from "./remote.ts";
import { prepareRemoteNights } from "./remote-nights.ts";
import { NOTICES, note } from "./terminal.ts";

async function sampleStudy(): Promise<string> {
  note("No file was given, so a synthetic study of 2 hours is used.");
  const path = join(sleepgateHome(), "sample.edf");
  await writeAtomically(path, writeEdf(synthesizeStudy({ minutes: 120, scored: true })));
  return path;
}

/** This is the only command that falls back to untrained weights. */
async function availableModel(choice: string | undefined): Promise<string> {
  try {
    return (await resolveModel(choice, NOTICES)) ?? "none";
  } catch (error) {
    if (!(error instanceof InputError && error.code === "download-failed")) throw error;
    note(`warning: ${error.cause instanceof Error ? error.cause.message : error.message}`);
    note("warning: Going on with UNTRAINED weights. To get the real ones later: npm run sleepgate -- model pull");
    return "untrained";
  }
}

async function start(file: string | undefined, flags: AnalysisFlags & FolderFlags & ModelFlags): Promise<void> {
  const paths = [file ?? (await sampleStudy())];
  const runThrough = await prepareRemoteNights(paths, flags);
  const model = await availableModel(flags.model);

  await using running = new AsyncDisposableStack();
  const state = await mkdtemp(join(tmpdir(), "sleepgate-"));
  running.defer(() => rm(state, { recursive: true, force: true }));
  const { device, threads, cohort, heads, scorer } = flags;
  const service = await startService({ port: 0, state, runners: 1, model, device, threads, cohort, heads, scorer });
  running.defer(service.stop);
  for (const signal of ["SIGINT", "SIGTERM"])
    process.once(signal, () => running.disposeAsync().finally(() => process.exit(1)));
  note(`The service is up at ${service.url} for this run.`);
  const client = createClient({ url: service.url, key: service.apiKey, fetch: fetchForClient });
  await Promise.race([
    runThrough({ settings: { model }, process: (night) => analyzeRemotely(client, night) }),
    service.failure,
  ]);
}

// npm moves to the package's folder, but paths on the command line are the user's.
process.chdir(process.env.INIT_CWD ?? ".");
const program = createProgram("npm start --")
  .argument("[file]", "a recording; by default a synthetic one")
  .action(start);
await runProgram(addFolderFlags(addModelFlags(addAnalysisFlags(program))));
