import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import { analyze, checkCohort, openModel, readCohort } from "@sleepgate/analysis";
import { openRecording } from "@sleepgate/analysis/files";
import { InputError } from "@sleepgate/edf-core";
import { applyHeads, checkHeads, readHeads } from "@sleepgate/heads/apply";
import { checkStudyLimits } from "@sleepgate/psg";
import { exportFiles, renderReport } from "@sleepgate/report";
import { embeddingsHdf5 } from "@sleepgate/report/hdf5";
import { type Artifact, LIMITS } from "@sleepgate/schemas";
import { checkScorer, readScorer } from "@sleepgate/scorer";
import { isDiskFull } from "./disk.ts";
import type { Report, Setup, Task } from "./messages.ts";

// On a thread of its own, since inference can keep the main one from ever hearing that the parent has gone.
const WATCHDOG = `
  const { parentPid, workspace } = process.getBuiltinModule("worker_threads").workerData;
  setInterval(() => {
    if (process.ppid === parentPid) return;
    try {
      process.getBuiltinModule("fs").rmSync(workspace, { recursive: true, force: true, maxRetries: 3 });
    } finally {
      process.kill(process.pid, "SIGKILL");
    }
  }, 250);`;

const setup: Setup = JSON.parse(process.argv[2]);
new Worker(WATCHDOG, { eval: true, workerData: setup });
// Terminals and service managers signal the whole group. The parent is draining, and ends this process afterwards.
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => {});

function send(report: Report): void {
  process.send?.(report, () => {});
}

function sendFailure(error: unknown): void {
  if (error instanceof InputError) send({ type: "refused", code: error.code, message: error.message });
  else if (isDiskFull(error)) send({ type: "disk-full" });
  else send({ type: "broke", message: error instanceof Error ? error.message : String(error) });
}

async function warmUp(): Promise<(task: Task) => Promise<Report>> {
  const model = setup.modelFolder === null ? null : await openModel(setup.modelFolder, setup);
  const cohort = setup.cohort === undefined ? undefined : await readCohort(setup.cohort);
  if (cohort) checkCohort(cohort, model);
  const heads = setup.heads === undefined ? undefined : await readHeads(setup.heads);
  if (heads) checkHeads(heads, model);
  const scorer = setup.scorer === undefined ? undefined : await readScorer(setup.scorer);
  if (scorer) checkScorer(scorer, model);

  return async ({ recording, folder, options, scoring }) => {
    const { edf, close } = await openRecording(recording, {
      maxSignals: LIMITS.signals,
      checkHeader: checkStudyLimits,
    });
    const analysis = await analyze(edf, {
      ...options,
      model,
      cohort,
      scorer,
      scoring: scoring ?? undefined,
      onProgress: (progress) => send({ type: "progress", progress }),
    }).finally(close);
    const result = heads ? applyHeads(analysis.result, heads) : analysis.result;

    const files = {
      "report.html": renderReport(result),
      ...(await exportFiles(result, analysis.beats, analysis.waves)),
    };
    const hdf5 = result.nightEmbedding && { "embeddings.hdf5": await embeddingsHdf5(analysis.embeddings) };
    const artifacts: Artifact[] = [];
    for (const [name, data] of Object.entries({ ...files, ...hdf5 })) {
      await writeFile(join(folder, name), data);
      artifacts.push({ name, size: Buffer.byteLength(data) });
    }
    return { type: "analysed", result, artifacts };
  };
}

warmUp().then((perform) => {
  process.on("message", (task: Task) => perform(task).then(send, sendFailure));
  send({ type: "ready" });
}, sendFailure);
