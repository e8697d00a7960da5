import { mkdir, readdir, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { InputError } from "@sleepgate/edf-core";
import { type SyntheticNight, simulateCohort } from "@sleepgate/heads";
import { toCsv } from "@sleepgate/tables/write";
import { RESULT, resultJson } from "../result-file.ts";
import { explained } from "./files.ts";

/** Enough to show what `apply` prints. */
const NEW_PEOPLE = 3;

async function writeResult(root: string, { id, result }: Pick<SyntheticNight, "id" | "result">): Promise<void> {
  await mkdir(join(root, id), { recursive: true });
  await writeFile(join(root, id, RESULT), resultJson(result));
}

async function write(folder: string, people: number, seed: number): Promise<number> {
  await mkdir(folder, { recursive: true });
  if ((await readdir(folder)).length > 0) {
    throw new InputError(
      "usage",
      `${folder} is not empty, and made-up nights must not mix with real ones. Name a new folder.`,
    );
  }
  const rows: SyntheticNight["row"][] = [];
  for (const night of simulateCohort({ people, seed })) {
    await writeResult(join(folder, "results"), night);
    rows.push(night.row);
  }
  await writeFile(join(folder, "outcomes.csv"), toCsv(Object.keys(rows[0]), rows.map(Object.values)));
  const newcomers = [...simulateCohort({ people: NEW_PEOPLE, seed: seed + 1, repeatShare: 0 })];
  for (const [index, { result }] of newcomers.entries()) {
    await writeResult(join(folder, "new-results"), { id: `new${index + 1}`, result });
  }
  return rows.length;
}

/**
 * Makes up a cohort with planted answers, to try heads on: results/, outcomes.csv, and new-results/ of other people.
 *
 * @example
 * await writeSyntheticCohort("cohort", { people: 600 });
 * await fitHeads("cohort/results", { outcomes: "cohort/outcomes.csv" });
 */
export async function writeSyntheticCohort(
  folder: string,
  { people = 600, seed = 1 }: { people?: number; seed?: number } = {},
): Promise<{ people: number; nights: number }> {
  if (!Number.isInteger(people) || people < 1)
    throw new InputError("bad-option", "The option people must be 1 or more.");
  return { people, nights: await write(folder, people, seed).catch(explained) };
}
