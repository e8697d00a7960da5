import manifest from "../../../package.json" with { type: "json" };
import { registerAnalyze } from "./commands/analyze.ts";
import { registerCohort } from "./commands/cohort.ts";
import { registerEdf } from "./commands/edf/index.ts";
import { registerHeads } from "./commands/heads/index.ts";
import { registerKeys } from "./commands/keys.ts";
import { registerModel } from "./commands/model.ts";
import { registerNsrr } from "./commands/nsrr.ts";
import { registerRunner } from "./commands/runner.ts";
import { registerScan } from "./commands/scan.ts";
import { registerScorer } from "./commands/scorer.ts";
import { registerScoring } from "./commands/scoring.ts";
import { registerServe } from "./commands/serve.ts";
import { registerSubmit } from "./commands/submit.ts";
import { registerView } from "./commands/view.ts";
import { createProgram, runProgram } from "./program.ts";

const EXAMPLES = `
Examples:
  sleepgate analyze night.edf                  stages, scores, measures and a report
  sleepgate analyze night.edf --model none     the measures alone, with no download
  sleepgate scan studies                       how a folder's files make nights
  sleepgate view night.edf                     see the signals, and correct the scoring
  sleepgate edf info night.edf                 what a file holds
  sleepgate serve                              the upload page and the API`;

const program = createProgram("sleepgate")
  .description(`${manifest.description}.\nFor research use only.`)
  .version(manifest.version)
  .addHelpText("after", EXAMPLES);

registerAnalyze(program);
registerScan(program);
registerView(program);
registerModel(program);
registerEdf(program);
registerScoring(program);
registerScorer(program);
registerCohort(program);
registerHeads(program);
registerServe(program);
registerSubmit(program);
registerKeys(program);
registerRunner(program);
registerNsrr(program);

await runProgram(program);
