import { readFile } from "node:fs/promises";
import { InputError } from "@sleepgate/edf-core";
import { type Covariate, HeadsFile } from "@sleepgate/schemas";

/**
 * Reads the file that `sleepgate heads fit` wrote.
 *
 * @example
 * const heads = await readHeads("heads.json");
 */
export async function readHeads(path: string): Promise<HeadsFile> {
  const text = new TextDecoder().decode(await readFile(path));
  try {
    return HeadsFile.parse(JSON.parse(text));
  } catch (cause) {
    throw new InputError(
      "bad-heads",
      `${path} is not a heads file that this version reads. Make one with: sleepgate heads fit`,
      { cause },
    );
  }
}

/**
 * Throws unless the heads were fitted on this model's results: another model's embedding means something else.
 *
 * @example
 * checkHeads(await readHeads("heads.json"), model);
 */
export function checkHeads(heads: HeadsFile, model: { id: string } | null): void {
  if (!model) {
    throw new InputError("wrong-heads", "Heads read the model's outputs, so they cannot go with --model none.");
  }
  if (heads.modelId !== model.id) {
    throw new InputError(
      "wrong-heads",
      `The heads are for the model ${heads.modelId}, not ${model.id}. Use that model, or fit them again on this one's results.`,
    );
  }
}

/** Every covariate that any of the heads needs. */
export function covariatesOf({ heads }: HeadsFile): Covariate[] {
  const all = heads.flatMap(({ covariates = [] }) => covariates);
  return [...new Map(all.map((covariate) => [covariate.name, covariate])).values()];
}
