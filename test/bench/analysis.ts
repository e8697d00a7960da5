import { globSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { Command } from "commander";
import { wholeNumber } from "../../apps/cli/src/flags.ts";
import { ROOT } from "../support/cli.ts";
import { differences, failures } from "../support/parity.ts";
import { gflopOf, measureGflops } from "./arithmetic.ts";
import { describeMachine } from "./machine.ts";
import { median, type Timed, timeProcess } from "./process.ts";

const program = new Command("npm run bench --")
  .description("Times `sleepgate analyze --only sleepfm` as a whole process, in turns with a baseline.")
  .argument("[file]", "by default a synthetic night of 8 hours")
  .option("--model <bundle>", "the baseline's weights, imported", "untrained")
  .option("--baseline <command>", "a shell command, to which FILE is added, and once also --out DIR for its arrays")
  .option("--device <device>", "cpu or cuda", "cpu")
  .option("--runs <n>", "the median of this many is reported", wholeNumber(1, 99), 3)
  .parse();
const { model, baseline, device, runs } = program.opts();

process.chdir(process.env.INIT_CWD ?? ".");
const scratch = mkdtempSync(join(tmpdir(), "sleepgate-bench-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));
const sleepgate = (...args: string[]) => timeProcess([process.execPath, join(ROOT, "bin/sleepgate.js"), ...args]);
const file = program.args[0] ?? join(scratch, "night.edf");
if (!program.args[0]) await sleepgate("edf", "synth", file);

// 51 years and male are the reference's default features.
const analyze = (out: string, ...flags: string[]) =>
  sleepgate(
    "analyze",
    file,
    "--model",
    model,
    "--device",
    device,
    "--age",
    "51",
    "--sex",
    "male",
    "--out",
    join(scratch, out),
    ...flags,
  );
const nightFolder = (out: string) => dirname(globSync(join(scratch, out, "*/result.json"))[0]);
// These two settings slow a current OpenBLAS.
const { OPENBLAS_CORETYPE: _core, OPENBLAS_L2_SIZE: _cache, ...fastest } = process.env;
const reference = (...args: string[]) =>
  timeProcess(["sh", "-c", `exec ${baseline} "$@"`, "sh", file, ...args], fastest);

console.log(`${describeMachine()}, on ${device}; median of ${runs}\n`);
// These first runs also warm the disk's cache for both.
await analyze("check", "--only", "sleepfm", ...(baseline ? ["--export", "inputs,embeddings,logits"] : []));
if (baseline) {
  await reference("--out", join(scratch, "reference"));
  const found = differences(join(scratch, "reference"), nightFolder("check"));
  const worst = found.reduce((a, b) => (a.error / a.tolerance > b.error / b.tolerance ? a : b));
  if (failures(found).length > 0) throw new Error(`The answers differ: ${JSON.stringify(failures(found))}`);
  console.log(
    `All ${found.length} arrays agree. Nearest its tolerance: ${worst.name}, ${worst.error.toPrecision(2)} of ${worst.tolerance}.`,
  );
}

const timed: Record<string, Timed[]> = { baseline: [], "only sleepfm": [], "with measures": [] };
const results = [];
for (let run = 0; run < runs; run++) {
  if (baseline) timed.baseline.push(await reference());
  timed["only sleepfm"].push(await analyze("model", "--only", "sleepfm"));
  results.push(JSON.parse(readFileSync(join(nightFolder("model"), "result.json"), "utf8")));
  timed["with measures"].push(await analyze("all"));
}

const secondsOf = (name: string) => median(timed[name].map(({ seconds }) => seconds));
const rounded = (value: number) => Number(value.toFixed(2));
const rows = Object.entries(timed)
  .filter(([, list]) => list.length > 0)
  .map(([name, list]) => {
    const ratio = baseline && { "times as fast": rounded(secondsOf("baseline") / secondsOf(name)) };
    return [
      name,
      {
        seconds: rounded(secondsOf(name)),
        "peak MiB": Math.round(median(list.map(({ peakMiB }) => peakMiB))),
        ...ratio,
      },
    ];
  });
console.table(Object.fromEntries(rows));
console.log(
  `With the measures it takes ${rounded(secondsOf("with measures") / secondsOf("only sleepfm"))} times as long.`,
);

const steps = Object.keys(results[0].timings).map((step): [string, number] => [
  step,
  median(results.map(({ timings }) => timings[step])),
]);
const outside = secondsOf("only sleepfm") - steps.reduce((sum, [, seconds]) => sum + seconds, 0);
console.log(
  `Seconds per step: ${steps.map(([step, seconds]) => `${step} ${rounded(seconds)}`).join(", ")}, start-up and files ${rounded(outside)}`,
);
const gflop = gflopOf(results[0]);
const peak = await measureGflops(device);
const share = (100 * gflop) / secondsOf("only sleepfm") / peak;
console.log(
  `${Math.round(gflop)} GFLOP, at ${Math.round(share)}% of this machine's matrix-product rate of ${Math.round(peak)} GFLOPS`,
);
