// `npm run bench:folder`: a folder run's memory over many whole nights, and its time to resume a large finished one.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { linkSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { Command } from "commander";
import { wholeNumber } from "../../apps/cli/src/flags.ts";
import { readLedger, writeEntry } from "../../packages/folders/src/ledger.ts";
import { ROOT } from "../support/cli.ts";
import { peakMiBOf, timeProcess } from "./process.ts";

const { nights, finished } = new Command("npm run bench:folder --")
  .option("--nights <n>", "8 h nights for the memory figure, or 0", wholeNumber(0, 1000), 50)
  .option("--finished <n>", "finished nights to resume, or 0", wholeNumber(0, 60_000), 10_000)
  .parse()
  .opts();

const scratch = mkdtempSync(join(tmpdir(), "sleepgate-bench-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));
process.chdir(scratch);
const sleepgate = (...args: string[]) => [process.execPath, join(ROOT, "bin/sleepgate.js"), ...args];
const analyze = (folder: string) =>
  sleepgate("analyze", folder, "--model", "untrained", "--jobs", "1", "--out", `${folder}-results`);

/** Hard links cost no disk, and share their size and time of change. */
function addNights(folder: string, from: number, to: number): void {
  mkdirSync(folder, { recursive: true });
  for (let i = from; i < to; i++) linkSync("night.edf", join(folder, `night${i}.edf`));
}

async function measureMemory(): Promise<void> {
  addNights("whole", 0, nights);
  const [command, ...args] = analyze("whole");
  const child = spawn(command, args, { stdio: ["ignore", "ignore", "pipe"] });
  const closed = once(child, "close");
  for await (const line of createInterface(child.stderr)) {
    const position = Number(/^\[(\d+)\/\d+\] .*: done$/.exec(line)?.[1]);
    if (position <= 2 || position === 6 || position % 10 === 0)
      console.log(`After night ${position}: peak so far ${Math.round(peakMiBOf(child.pid))} MiB`);
  }
  const [code] = await closed;
  if (code !== 0) throw new Error(`The run ended with ${code}`);
}

/** Analysing them all would take hours, so one night is analysed and its folder and ledger entry are repeated. */
async function measureResuming(): Promise<void> {
  addNights("large", 0, 1);
  await timeProcess(analyze("large"));
  addNights("large", 1, finished);
  const entry = JSON.stringify((await readLedger("large-results"))[0]);
  const files = readdirSync("large-results/night0");
  for (let i = 1; i < finished; i++) {
    mkdirSync(`large-results/night${i}`);
    for (const file of files) linkSync(`large-results/night0/${file}`, `large-results/night${i}/${file}`);
    await writeEntry("large-results", JSON.parse(entry.replaceAll("night0", `night${i}`)));
  }
  await timeResuming("with scores.csv to make");
  await timeResuming("as a run left them");
}

async function timeResuming(state: string): Promise<void> {
  const { seconds, peakMiB, stdout } = await timeProcess(analyze("large"));
  if (!stdout.startsWith(`0 done, ${finished} skipped`)) throw new Error(`Not every night was skipped: ${stdout}`);
  const features = readFileSync("large-results/features.csv", "utf8").trimEnd().split("\n");
  if (features.length !== finished + 1) throw new Error(`features.csv has ${features.length - 1} nights`);
  console.log(
    `Resuming ${finished} finished nights, ${state}: ${seconds.toFixed(1)} s, peak ${Math.round(peakMiB)} MiB`,
  );
}

await timeProcess(sleepgate("edf", "synth", "night.edf", "--scored"));
if (nights > 0) await measureMemory();
if (finished > 0) await measureResuming();
