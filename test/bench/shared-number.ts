// `npm run bench:numbers [-- RUNS]`: how often V8 mixes up numbers, without and with Sleepgate's guard.
import { join } from "node:path";
import { ROOT } from "../support/cli.ts";
import { timeProcess } from "./process.ts";

const PROGRAM = join(ROOT, "packages/analysis/src/shared-number.fixture.ts");
const runs = Number(process.argv[2] ?? 200);

const wrongRuns = { unguarded: 0, guarded: 0 };
for (let run = 0; run < runs; run++) {
  for (const mode of ["unguarded", "guarded"] as const) {
    const { stdout } = await timeProcess([process.execPath, PROGRAM, mode]);
    if (Number(stdout) !== 0) wrongRuns[mode]++;
  }
}
console.log(`Of ${runs} runs each, ${wrongRuns.unguarded} were wrong unguarded, and ${wrongRuns.guarded} guarded.`);
if (wrongRuns.guarded > 0) process.exitCode = 1;
