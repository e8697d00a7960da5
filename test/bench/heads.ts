// `npm run bench:heads`: the time and memory of `heads fit` and `heads evaluate` on cohorts of full-sized results.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { seededRandom } from "@sleepgate/edf-core";
import { type Study, simulateCohort } from "@sleepgate/heads";
import type { Result } from "@sleepgate/schemas";
import { toCsv } from "@sleepgate/tables/write";
import { Command } from "commander";
import { resultJson } from "../../packages/folders/src/result-file.ts";
import { ROOT } from "../support/cli.ts";
import { timeProcess } from "./process.ts";

const options = new Command("npm run bench:heads --")
  .option("--nights <list>", "the cohorts' sizes; each night takes 0.4 MB of disk", "2500,5000,10000")
  .option("--keep <dir>", "make the cohort here, and leave it")
  .parse()
  .opts<{ nights: string; keep?: string }>();
const sizes = options.nights.split(",").map(Number);
sizes.sort((a, b) => a - b);

const scratch = options.keep ?? mkdtempSync(join(tmpdir(), "sleepgate-bench-"));
if (!options.keep) process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));
mkdirSync(scratch, { recursive: true });
process.chdir(scratch);
const sleepgate = (...args: string[]) => timeProcess([process.execPath, join(ROOT, "bin/sleepgate.js"), ...args]);

await sleepgate("edf", "synth", "night.edf", "--scored");
const analysed = await sleepgate("analyze", "night.edf", "--model", "untrained", "--json");
const template: Result = JSON.parse(analysed.stdout);
const names = template.conditions.map(({ name }) => name);

const random = seededRandom(1);
const cohort = simulateCohort({ people: sizes.at(-1), seed: 1 });
const rows: Record<string, string | number>[] = [];
const eventLines = [`Study ID,${names}`];
const timeLines = [`Study ID,${names}`];

/** An 8 h night's whole result with a simulated embedding and scores, and its row in each table. */
function addNight(): void {
  const { id, result, row } = cohort.next().value;
  const conditions = template.conditions.map((condition) => ({
    ...condition,
    logHazard: Number(random.noise().toFixed(7)),
  }));
  const model = { ...template.model, demographics: result.model.demographics };
  mkdirSync(`results/${id}`, { recursive: true });
  const whole = { ...template, model, conditions, nightEmbedding: result.nightEmbedding };
  writeFileSync(`results/${id}/result.json`, resultJson(whole));
  rows.push(row);

  const followedDays = Math.round(365 * (2 + 8 * random.uniform()));
  // From 2% to 40% of people have each condition, so that all of them get a figure and a bootstrap.
  const days = conditions.map(({ index, logHazard }) => {
    const perYear = 0.003 * 30 ** (index / conditions.length) * Math.exp(logHazard / 2);
    return Math.ceil((-365 * Math.log(1 - random.uniform())) / perYear);
  });
  eventLines.push(`${id},${days.map((day) => Number(day <= followedDays))}`);
  timeLines.push(`${id},${days.map((day) => Math.min(day, followedDays).toFixed(1))}`);
}

async function measure(label: string, expected: number, ...args: string[]): Promise<void> {
  const { seconds, peakMiB, stdout } = await sleepgate("heads", ...args, "--json");
  const { outcomes }: Study = JSON.parse(stdout);
  const measured = outcomes.filter(({ interval }) => interval).length;
  if (measured !== expected) throw new Error(`${measured} outcomes got a figure, and not ${expected}`);
  console.log(`${rows.length} nights, ${label}: ${seconds.toFixed(1)} s, peak ${Math.round(peakMiB)} MiB`);
}

for (const size of sizes) {
  while (rows.length < size) addNight();
  writeFileSync("outcomes.csv", toCsv(Object.keys(rows[0]), rows.map(Object.values)));
  writeFileSync("is_event.csv", eventLines.join("\n"));
  writeFileSync("time_to_event.csv", timeLines.join("\n"));
  await measure(
    "fit of one outcome",
    1,
    "fit",
    "results",
    "--outcomes",
    "outcomes.csv",
    "--outcome",
    "fall",
    "--out",
    "heads.json",
  );
  const wide = ["--events", "is_event.csv", "--times", "time_to_event.csv"];
  await measure(`evaluate of ${names.length}`, names.length, "evaluate", "results", ...wide, "--out", "study");
}
