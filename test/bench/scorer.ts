// `npm run bench:scorer`: fitting a scorer against analysing the same nights, and what applying it adds to a night.
import { existsSync, linkSync, mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Command } from "commander";
import { wholeNumber } from "../../apps/cli/src/flags.ts";
import { ROOT } from "../support/cli.ts";
import { liberal, simulateNight } from "../support/lab.ts";
import { describeMachine } from "./machine.ts";
import { median, type Timed, timeProcess } from "./process.ts";

const options = new Command("npm run bench:scorer --")
  .option("--nights <n>", "nights to fit", wholeNumber(3, 5000), 50)
  .option("--people <n>", "distinct nights among them; the rest are links to these", wholeNumber(3, 5000), 10)
  .option("--analysed <n>", "nights to analyse, whose time is scaled to all; by default all", wholeNumber(0, 5000))
  .option("--runs <n>", "runs of one night with the scorer and without", wholeNumber(0, 100), 5)
  .option("--minutes <n>", "each night's length", wholeNumber(10, 1440), 480)
  .option("--model <model>", "a bundle, untrained or none", "untrained")
  .option("--keep <dir>", "make the distinct nights here, or use those that are here")
  .parse()
  .opts();
const { nights, people, analysed = nights, runs, minutes, model } = options;

const scratch = mkdtempSync(join(tmpdir(), "sleepgate-bench-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));
const at = (name: string): string => join(scratch, name);
const sleepgate = (...args: string[]): Promise<Timed> =>
  timeProcess([process.execPath, join(ROOT, "bin/sleepgate.js"), ...args, "--model", model]);
const describe = ({ seconds, peakMiB }: Timed): string => `${seconds.toFixed(1)} s, peak ${Math.round(peakMiB)} MiB`;

const MONTAGE = {
  others: ["F4-M1", "C4-M1", "O2-M1", "E1-M2", "E2-M2", "Chin", "Leg L", "ECG"],
  belts: ["Thorax", "Abdomen"],
  rateHz: 32,
};

async function recordingOf(person: number): Promise<string> {
  const path = join(options.keep ?? scratch, `person${person}-${minutes}min.edf`);
  if (!existsSync(path)) await (await simulateNight({ ...MONTAGE, seed: person + 1, minutes }))(path, liberal);
  return path;
}

/** Hard links cost no disk. Each is read and analysed as any other night is. */
async function folderOf(name: string, count: number): Promise<string> {
  mkdirSync(at(name));
  for (let i = 0; i < count; i++) linkSync(await recordingOf(i % people), at(`${name}/night${i}.edf`));
  return at(name);
}

async function compareWithAnalysis(fit: Timed): Promise<void> {
  const folder = await folderOf("analysed", analysed);
  const analysis = await sleepgate("analyze", folder, "--jobs", "1", "--out", at("results"));
  console.log(`Analysing ${analysed} nights: ${describe(analysis)}`);
  console.log(
    `For each night, the fit takes ${(fit.seconds / nights / (analysis.seconds / analysed)).toFixed(2)} times as long`,
  );
}

async function measureApplying(): Promise<void> {
  const night = await recordingOf(0);
  const plain: number[] = [];
  const scored: number[] = [];
  for (let run = 0; run < runs; run++) {
    plain.push((await sleepgate("analyze", night, "--out", at("plain"))).seconds);
    scored.push((await sleepgate("analyze", night, "--out", at("scored"), "--scorer", at("lab.json"))).seconds);
  }
  const added = (100 * (median(scored) / median(plain) - 1)).toFixed(1);
  console.log(
    `One night: ${median(plain).toFixed(2)} s, and ${median(scored).toFixed(2)} s with the scorer (${added}% more)`,
  );
}

console.log(describeMachine());
const fit = await sleepgate("scorer", "fit", await folderOf("nights", nights), "--out", at("lab.json"), "--json");
const study = JSON.parse(fit.stdout);
const parts = [...(model === "none" ? [] : ["staging"]), "breathing", "arousals"];
if (study.nights !== nights || parts.some((part) => study[part].verdict !== "learned")) {
  throw new Error(`Not everything was learnt from every night: ${fit.stdout}`);
}
console.log(`Fitting ${nights} nights of ${minutes} min, from ${study.people} people: ${describe(fit)}`);
if (analysed > 0) await compareWithAnalysis(fit);
if (runs > 0) await measureApplying();
