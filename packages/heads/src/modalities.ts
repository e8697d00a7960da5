import { InputError } from "@sleepgate/edf-core";
import { MODALITIES, type Modality } from "@sleepgate/schemas";
import { compare, emptyComparison } from "./figures/comparison.ts";
import type { Comparison, Finding } from "./findings.ts";
import { embeddingCandidate } from "./learning/choose.ts";
import { baselineOf, crossValidate, splitRows } from "./learning/folds.ts";
import { NoFit } from "./learning/formula.ts";
import { learnerOf } from "./learning/learn.ts";
import type { Night } from "./nights.ts";
import type { Settings } from "./options.ts";
import { type Sample, sampleAt, shortfallOf } from "./sample.ts";

export function refuseWithoutModalities(nights: Night[]): void {
  if (nights.some(({ modalityEmbeddings }) => modalityEmbeddings)) return;
  throw new InputError(
    "no-modalities",
    "No result has each modality's embedding, nor an embeddings.hdf5 beside it. Analyse the nights again with --force.",
  );
}

function compareModality(
  whole: Sample,
  modality: Modality,
  settings: Settings,
  onTuning: (share: number) => void,
): Comparison {
  const embeddings = whole.nights.map(({ modalityEmbeddings }) => modalityEmbeddings?.[modality]);
  const sample = sampleAt(
    whole,
    [...embeddings.keys()].filter((row) => embeddings[row]),
  );
  const shortfall = sample.nights.length === 0 ? "No night has its signals." : shortfallOf(sample);
  if (shortfall) return emptyComparison(sample, shortfall);
  const { seed } = settings;
  const splits = splitRows(sample, seed);
  const candidate = embeddingCandidate(
    sample,
    embeddings.filter((embedding) => embedding !== undefined),
  );
  try {
    const { scores } = crossValidate(sample, splits, learnerOf(sample, [candidate], { horizons: [], seed, onTuning }));
    return compare(sample, scores, baselineOf(sample, splits), settings);
  } catch (error) {
    if (error instanceof NoFit) return emptyComparison(sample, error.message);
    throw error;
  }
}

/** A head on each modality's mean embedding alone, tested out of fold on the nights that have that modality. */
export function compareModalities(
  sample: Sample,
  settings: Settings,
  onTuning: (share: number) => void,
): Finding["modalities"] {
  return MODALITIES.map((modality) => ({ modality, ...compareModality(sample, modality, settings, onTuning) }));
}
