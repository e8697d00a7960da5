// Times spindles, slow waves and their coupling beside YASA, on the EEG of a synthetic night. Each side starts from
// samples in memory and has been run once before. Ours also gets the band powers and what arousals are found from.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { encodeEdf, openEdf, synthesizeStudy } from "@sleepgate/edf-core";
import { analyzeFile } from "@sleepgate/library";
import { measureChannel, measureNight } from "@sleepgate/psg";
import { scoringFromAnnotations } from "@sleepgate/scoring";
import { yasaWaves } from "../conformance/yasa.ts";
import { describeMachine } from "./machine.ts";
import { median } from "./process.ts";

const LABELS = ["F4-M1", "C4-M1", "O2-M1"];
const RUNS = 3;

const scratch = mkdtempSync(join(tmpdir(), "sleepgate-bench-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));
const path = join(scratch, "night.edf");
const bytes = await encodeEdf(synthesizeStudy({ scored: true }));
writeFileSync(path, bytes);
await analyzeFile(path, { model: "none", out: scratch });

const edf = await openEdf(bytes);
const { annotations, segments, duration } = await edf.timeline();
const night = { analysed: { onset: 0, duration }, segments, scoring: scoringFromAnnotations(annotations) };
const traces = await edf.readDigital({ signals: LABELS });

function ourWaves() {
  const start = performance.now();
  const eegs = traces.map(({ signal, samples }) =>
    measureChannel({ signal, kind: "eeg", parts: [{ onset: 0, samples }] }),
  );
  return { ...measureNight(eegs, night).waves, seconds: (performance.now() - start) / 1000 };
}

const runs = { Sleepgate: [], YASA: [] };
for (let run = 0; run < RUNS; run++) {
  runs.Sleepgate.push(ourWaves());
  runs.YASA.push(await yasaWaves(path, join(scratch, "night", "hypnogram.csv"), LABELS));
}

const secondsOf = (name: string) => median(runs[name].map(({ seconds }) => seconds));
console.log(`${describeMachine()}; ${LABELS.length} channels of 8 hours at 256 Hz; median of ${RUNS}\n`);
console.table(
  Object.entries(runs).map(([name, [{ spindles, slowWaves }]]) => ({
    name,
    seconds: Number(secondsOf(name).toFixed(2)),
    spindles: spindles.length,
    "slow waves": slowWaves.length,
  })),
);
console.log(`Sleepgate is ${(secondsOf("YASA") / secondsOf("Sleepgate")).toFixed(1)} times as fast.`);
