import type { CohortNight } from "@sleepgate/analysis";
import type { Command } from "commander";
import { note, print, printJson } from "../terminal.ts";

export function registerCohort(program: Command): void {
  program
    .command("cohort")
    .description("make the reference that gives condition scores a meaning")
    .command("build")
    .description("turn the night embeddings of at least 20 results into a cohort file")
    .argument("<dirs...>", "folders that hold result.json files, at any depth")
    .requiredOption("--out <file>", "the cohort file to write")
    .option("--json", "print JSON")
    .addHelpText(
      "after",
      `
Example:
  sleepgate analyze studies/ --out results
  sleepgate cohort build results --out cohort.json
  sleepgate analyze night.edf --cohort cohort.json`,
    )
    .action(async (paths: string[], { out, json }: { out: string; json?: boolean }) => {
      const { buildCohort } = await import("@sleepgate/analysis");
      const { writeAtomically } = await import("@sleepgate/analysis/files");
      const { savedResults } = await import("@sleepgate/folders/heads");
      const nights: CohortNight[] = [];
      for await (const { file, result } of savedResults(paths)) {
        const { model, nightEmbedding } = result;
        if (model && nightEmbedding) nights.push({ modelId: model.id, embedding: nightEmbedding });
        else note(`warning: ${file} has no night embedding, and was left out.`);
      }
      const cohort = buildCohort(nights);
      await writeAtomically(out, JSON.stringify(cohort));
      if (json) printJson({ out, modelId: cohort.modelId, size: cohort.size });
      else print(`Wrote ${out}: ${cohort.size} nights, for the model ${cohort.modelId}.`);
    });
}
