import { createHash } from "node:crypto";
import { readFile } from "node:fs/promises";
import { InputError } from "@sleepgate/edf-core";
import { ScorerFile, STAGES, type StageFormulas } from "@sleepgate/schemas";
import { AROUSALS } from "./events/arousals.ts";
import { BREATHING } from "./events/breathing.ts";
import { CONTEXTS } from "./stages/stage.ts";

/** A scorer file, read. */
export interface Scorer extends ScorerFile {
  /** Of its contents, however they are laid out. */
  id: string;
}

const ID_LENGTH = 12;

/** Whether the file's features and formulas are those that this version computes. */
function isWhole(file: ScorerFile): boolean {
  const hasWidth = (formulas: StageFormulas, width: number | undefined): boolean =>
    formulas.every((formula) => !formula || formula.coefficients.length === width);
  const { discriminants = {}, blends = [] } = file.staging ?? {};
  const { model, ...modalities } = discriminants;
  const embeddingFormulas = Object.values(modalities).flatMap(({ formulas }) => formulas);
  return (
    [BREATHING, AROUSALS].every(({ part, knots }) =>
      (file[part]?.curves ?? []).every(({ feature }) => Object.hasOwn(knots, feature)),
    ) &&
    hasWidth(model?.formulas ?? [], STAGES.length) &&
    hasWidth(embeddingFormulas, embeddingFormulas.find(Boolean)?.coefficients.length) &&
    blends.every(({ sources, formulas }) => sources.length > 0 && hasWidth(formulas, sources.length * CONTEXTS.length))
  );
}

/** Reads the file that `sleepgate scorer fit` wrote. */
export async function readScorer(path: string): Promise<Scorer> {
  const text = new TextDecoder().decode(await readFile(path));
  try {
    const file = ScorerFile.refine(isWhole).parse(JSON.parse(text));
    return { ...file, id: createHash("sha256").update(JSON.stringify(file)).digest("hex").slice(0, ID_LENGTH) };
  } catch (cause) {
    const message = `${path} is not a scorer that this version reads: it is another kind of file, damaged, or from a later Sleepgate. Make one with: sleepgate scorer fit`;
    throw new InputError("bad-scorer", message, { cause });
  }
}

/** Throws if the scorer's stages were learnt on another model, or if it has only stages and there is no model. */
export function checkScorer(scorer: Scorer, model: { id: string } | null): void {
  if (!scorer.staging) return;
  if (model && model.id !== scorer.modelId) {
    const message = `The scorer's stages are for the model ${scorer.modelId}, not ${model.id}. Use that model, or fit the scorer again with this one.`;
    throw new InputError("wrong-scorer", message);
  }
  if (!model && !scorer.breathing && !scorer.arousals) {
    const message = `The scorer holds only stages, which need the model ${scorer.modelId}. Leave out --model none and --only measures.`;
    throw new InputError("wrong-scorer", message);
  }
}
