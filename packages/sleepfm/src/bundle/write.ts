import { createHash, hash, randomUUID } from "node:crypto";
import { existsSync } from "node:fs";
import { cp, mkdir, readdir, rm, rmdir, writeFile } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";
import { renameWhenFree } from "@sleepgate/disk";
import { InputError } from "@sleepgate/edf-core";
import type { ChannelMap, Weights } from "@sleepgate/schemas";
import { type Architecture, PARTS, type Part } from "../architecture.ts";
import type { StateDict } from "../checkpoint/read.ts";
import { PUBLISHED_ARCHITECTURE, untrainedWeights } from "../checkpoint/untrained.ts";
import { buildGraphs } from "../graph/model.ts";
import { BUNDLE_VERSION, type Label, type Manifest } from "./manifest.ts";

export interface ModelSource {
  weights: Weights;
  architecture: Architecture;
  states: Record<Part, StateDict>;
  labels: Label[];
  channels: ChannelMap;
  /** The authors' demo study, so that the model can be verified with no download. */
  demo?: Uint8Array;
}

/** No analysis reads it, so the manifest leaves it out of the files that are checked each time. */
export const DEMO_FILE = "demo.edf";

/** The coding is unpublished. Upstream's demo has the age 3/98, and its cohort's ages start at 2. */
const DEMOGRAPHICS = { ageOffsetYears: 2, ageRangeYears: 98, female: 0, male: 1, basis: "inferred" };

export function untrainedSource(): ModelSource {
  const architecture = PUBLISHED_ARCHITECTURE;
  const label = (_: unknown, i: number): Label => ({ phecode: null, name: `Output ${i}`, category: null, sex: null });
  const labels = Array.from({ length: architecture.diagnosis.num_classes }, label);
  return { weights: "untrained", architecture, states: untrainedWeights(architecture), labels, channels: {} };
}

function modelId({ architecture, states }: ModelSource): string {
  const digest = createHash("sha256");
  for (const part of PARTS) {
    digest.update(Object.entries(architecture[part]).sort().join());
    for (const [name, { data }] of [...states[part]].sort(([a], [b]) => (a < b ? -1 : 1)))
      digest.update(name).update(data);
  }
  return `sleepfm-${digest.digest("hex").slice(0, 16)}`;
}

/** Builds the bundle beside its place and then renames it, so that a folder is never half a model. */
export async function writeBundle(source: ModelSource, out: string, { replace = true } = {}): Promise<Manifest> {
  const { weights, architecture, states, labels, channels, demo } = source;
  const files: [string, string | Uint8Array][] = [
    ...Object.entries(buildGraphs(architecture, states)).map(([name, bytes]): [string, Uint8Array] => [
      `${name}.onnx`,
      bytes,
    ]),
    ["labels.json", JSON.stringify(labels)],
    ["channels.json", JSON.stringify(channels)],
  ];
  const manifest: Manifest = {
    format: "sleepgate-model",
    version: BUNDLE_VERSION,
    id: modelId(source),
    weights,
    architecture,
    demographics: DEMOGRAPHICS,
    files: Object.fromEntries(files.map(([name, content]) => [name, hash("sha256", content)])),
  };
  files.push(["manifest.json", JSON.stringify(manifest, null, 2)]);
  if (demo) files.push([DEMO_FILE, demo]);

  const folder = resolve(out);
  await mkdir(dirname(folder), { recursive: true });
  const present: string[] = await readdir(folder).catch((error) =>
    error.code === "ENOENT" ? [] : Promise.reject(error),
  );
  const foreign = present.find((entry) => entry !== DEMO_FILE && !files.some(([name]) => name === entry));
  if (foreign || (present.length > 0 && !present.includes("context.onnx"))) {
    throw new InputError(
      "folder-in-use",
      `${out} holds ${foreign ?? present[0]}, which is not part of a model. Choose an empty folder.`,
    );
  }
  const fresh = `${folder}.new-${randomUUID()}`;
  try {
    await mkdir(fresh);
    await Promise.all(files.map(([name, content]) => writeFile(join(fresh, name), content)));
    await (replace && present.length > 0 ? swapIn(fresh, folder) : moveIn(fresh, folder));
  } finally {
    await discard(fresh);
  }
  return manifest;
}

/** A folder that cannot be removed just now costs only its space. */
function discard(folder: string): Promise<void> {
  return rm(folder, { recursive: true, force: true, maxRetries: 3 }).catch(() => {});
}

async function moveIn(fresh: string, folder: string): Promise<void> {
  // Windows renames onto no folder, not even an empty one.
  await rmdir(folder).catch(() => {});
  await renameWhenFree(fresh, folder).catch((error) => {
    // Another process may have installed the model meanwhile, which serves as well.
    if (!existsSync(join(folder, "context.onnx"))) throw error;
  });
}

/** The installed model is removed only once the new one is in its place. */
async function swapIn(fresh: string, folder: string): Promise<void> {
  const earlier = `${folder}.old-${randomUUID()}`;
  await renameWhenFree(folder, earlier);
  try {
    await moveIn(fresh, folder);
  } catch (error) {
    // A copy needs no rename, which is what has just failed.
    await renameWhenFree(earlier, folder).catch(() => cp(earlier, folder, { recursive: true }));
    await discard(earlier);
    throw error;
  }
  await discard(earlier);
}
