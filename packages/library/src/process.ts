import { type Analysis, type ArrayGroup, analyze, arrayFiles, type Cohort, type Model } from "@sleepgate/analysis";
import type { Files, Night, Processed } from "@sleepgate/folders";
import { applyHeads } from "@sleepgate/heads/apply";
import type { HeadsFile } from "@sleepgate/schemas";
import type { Scorer } from "@sleepgate/scorer";

/** What every night of a run is analysed with. */
export interface Equipment {
  model: Model | null;
  cohort?: Cohort;
  heads?: HeadsFile;
  scorer?: Scorer;
  arrayGroups: ArrayGroup[];
  writesFiles: boolean;
  signal?: AbortSignal;
}

/** From here on, this thread only waits for the inference threads. */
const WAITING_FROM_FRACTION = 0.6;

const loadHdf5 = (): Promise<typeof import("@sleepgate/report/hdf5")> => import("@sleepgate/report/hdf5");

/** Analyses one night on this machine. */
export async function processNight(night: Night, equipment: Equipment): Promise<Processed> {
  const { model, cohort, heads, scorer, arrayGroups, writesFiles, signal } = equipment;
  const analysis = await analyze(night.edf, {
    ...night.options,
    scoring: night.scoring,
    model,
    cohort,
    scorer,
    keepInputs: arrayGroups.includes("inputs"),
    signal,
    onProgress(progress) {
      // HDF5's library is slow to load. A failure shows again when it is needed.
      if (model && writesFiles && progress.fraction > WAITING_FROM_FRACTION) loadHdf5().catch(() => {});
      night.onProgress(progress);
    },
  });
  const result = heads ? applyHeads(analysis.result, heads) : analysis.result;
  return { result, files: () => filesOf({ ...analysis, result }, equipment) };
}

async function filesOf(analysis: Analysis, { model, arrayGroups }: Equipment): Promise<Files> {
  const { exportFiles, renderReport } = await import("@sleepgate/report");
  const { result, embeddings, beats, waves } = analysis;
  const files = { "report.html": renderReport(result), ...(await exportFiles(result, beats, waves)) };
  if (!model || !result.nightEmbedding) return files;
  const { embeddingsHdf5 } = await loadHdf5();
  return {
    ...files,
    "embeddings.hdf5": await embeddingsHdf5(embeddings),
    ...(await arrayFiles(analysis, model, arrayGroups)),
  };
}
