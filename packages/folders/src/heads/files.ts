import { realpath, stat } from "node:fs/promises";
import { resolve } from "node:path";
import { explainError, parseFile } from "@sleepgate/analysis/files";
import { InputError } from "@sleepgate/edf-core";
import { type Plan, parsePlan, type StudyPlan, type TableFile } from "@sleepgate/heads";
import { readHeads } from "@sleepgate/heads/apply";
import type { HeadsFile } from "@sleepgate/schemas";
import { MOST_ROWS } from "@sleepgate/tables";

/** A table's text must fit in one string. */
const MOST_TABLE_BYTES = 500e6;

/** A program's caller is told of a bad path in the same words as the command's. */
export function explained(error: unknown): never {
  throw explainError(error);
}

/** Writing over an input, or one output over another, would lose it. Of `inputs`, only the paths count. */
export async function refuseToOverwrite(outputs: (string | undefined)[], inputs: unknown[]): Promise<void> {
  const realPathOf = (path: string): Promise<string> => realpath(path).catch(() => resolve(path));
  const taken = await Promise.all(inputs.filter((input) => typeof input === "string").map(realPathOf));
  for (const output of outputs.filter((path) => path !== undefined)) {
    const real = await realPathOf(output);
    if (taken.includes(real)) {
      throw new InputError(
        "usage",
        `${output} is already in use here, and would be written over. Choose another path.`,
      );
    }
    taken.push(real);
  }
}

export async function readTableFile(name: string): Promise<TableFile> {
  const { size } = await stat(name).catch(explained);
  if (size <= MOST_TABLE_BYTES) return parseFile(name, (bytes) => ({ name, bytes }));
  const limits = `${MOST_TABLE_BYTES / 1e6} MB and ${MOST_ROWS.toLocaleString("en")} rows`;
  throw new InputError(
    "too-many-rows",
    `${name} is beyond the limit of ${limits}. Keep one row for each night or person.`,
  );
}

/** A plan from its file or as an object. `idColumn` is taken before the plan's own `id`. */
export async function planFrom(source: string | StudyPlan = {}, idColumn?: string): Promise<Plan> {
  const plan = typeof source === "string" ? await parseFile(source, parsePlan) : parsePlan(source);
  return { ...plan, id: idColumn ?? plan.id };
}

/** Heads from their file, or as they are. */
export async function headsFrom(source: string | HeadsFile): Promise<HeadsFile> {
  return typeof source === "string" ? readHeads(source).catch(explained) : source;
}
