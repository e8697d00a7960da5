// `npm run bench:shards`: the same nights as one run, as shards that share a results folder, and as jobs.
import { linkSync, mkdirSync, mkdtempDisposableSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Command } from "commander";
import { wholeNumber } from "../../apps/cli/src/flags.ts";
import { ROOT } from "../support/cli.ts";
import { describeMachine } from "./machine.ts";
import { timeProcess } from "./process.ts";

const { nights, minutes } = new Command("npm run bench:shards --")
  .option("--nights <n>", "how many", wholeNumber(1, 1000), 6)
  .option("--minutes <n>", "the length of each", wholeNumber(5, 1440), 480)
  .parse()
  .opts();

using scratch = mkdtempDisposableSync(join(tmpdir(), "sleepgate-bench-"));
const at = (name: string): string => join(scratch.path, name);
const sleepgate = (...args: string[]) => timeProcess([process.execPath, join(ROOT, "bin/sleepgate.js"), ...args]);

await sleepgate("edf", "synth", at("night.edf"), "--minutes", String(minutes), "--scored");
await sleepgate("model", "show", "--model", "untrained");
mkdirSync(at("studies"));
for (let i = 0; i < nights; i++) linkSync(at("night.edf"), at(`studies/night${i}.edf`));

/** Each way's commands, which run at once. */
const WAYS = {
  "one run": [["--jobs", "1"]],
  "three shards": [1, 2, 3].map((shard) => ["--shard", `${shard}/3`]),
  "two jobs": [["--jobs", "2"]],
};

console.log(`${describeMachine()}; ${nights} nights of ${minutes} min\n`);
let oneRunSeconds: number | undefined;
for (const [way, commands] of Object.entries(WAYS)) {
  const analyze = (flags: string[]) =>
    sleepgate("analyze", at("studies"), "--model", "untrained", "--out", at(way), ...flags);
  const runs = await Promise.all(commands.map(analyze));
  const seconds = Math.max(...runs.map((run) => run.seconds));
  const peakMiB = Math.round(runs.reduce((sum, run) => sum + run.peakMiB, 0));
  oneRunSeconds ??= seconds;
  console.log(`${way}: ${seconds.toFixed(1)} s, ${(seconds / oneRunSeconds).toFixed(2)} times as long, ${peakMiB} MiB`);
}
