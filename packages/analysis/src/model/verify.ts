import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { openEdf } from "@sleepgate/edf-core";
import { MODALITIES } from "@sleepgate/schemas";
import { logHazards, type Model } from "@sleepgate/sleepfm";
import type { Release } from "@sleepgate/sleepfm/install";
import { analyze } from "../analyze.ts";

export const VERIFY_TOLERANCE = 0.01;

export interface Verification {
  passed: boolean;
  published: number[];
  computed: number[];
  /** False if the demo study of an imported checkout differs from the one that the numbers were published for. */
  isPublishedDemo: boolean;
}

/** Runs the authors' demo study, with their exact channel names, and compares the log-hazards that they printed. */
export async function verifyModel(model: Model, release?: Release): Promise<Verification> {
  const { blobId, DEMO_FILE, pullDemo, RELEASE } = await import("@sleepgate/sleepfm/install");
  const { demo } = release ?? RELEASE;
  const imported = join(model.folder, DEMO_FILE);
  const study = existsSync(imported) ? await readFile(imported) : await pullDemo(release ?? RELEASE);
  const edf = await openEdf(study);
  const labels = edf.header.signals.map(({ label }) => label);
  const channels = Object.fromEntries(
    MODALITIES.map((modality) => [modality, labels.filter((label) => model.channels[modality]?.includes(label))]),
  );
  const { nightEmbedding } = (await analyze(edf, { model, channels, only: "sleepfm" })).result;
  const all = nightEmbedding ? (await logHazards(model, [nightEmbedding], demo.features)).data : [];
  const computed = Array.from(all.slice(0, demo.logHazards.length));
  const passed = demo.logHazards.every((value, i) => Math.abs(value - computed[i]) <= VERIFY_TOLERANCE);
  return { passed, published: demo.logHazards, computed, isPublishedDemo: blobId(study) === demo.blobId };
}
