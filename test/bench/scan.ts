// `npm run bench:scan`: the time to scan a large cohort, in three layouts, at a quarter of its size and at the whole.
import { linkSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { encodeEdf, synthesizeStudy } from "@sleepgate/edf-core";
import { Command } from "commander";
import { wholeNumber } from "../../apps/cli/src/flags.ts";
import { ROOT } from "../support/cli.ts";
import { timeProcess } from "./process.ts";

const { nights } = new Command("npm run bench:scan --")
  .option("--nights <n>", "nights in the whole cohort", wholeNumber(4, 60_000), 10_000)
  .parse()
  .opts();

const scratch = mkdtempSync(join(tmpdir(), "sleepgate-bench-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));
process.chdir(scratch);

const stages = Array.from({ length: 960 }, (_, epoch) => ["W", "N1", "N2", "N3", "REM"][Math.floor(epoch / 12) % 5]);
const events = stages.map(
  (stage, epoch) =>
    `<ScoredEvent><EventConcept>${stage}</EventConcept><Start>${30 * epoch}</Start><Duration>30</Duration></ScoredEvent>`,
);
// Only a recording's header is read, so its length makes no difference.
writeFileSync("night.edf", await encodeEdf(synthesizeStudy({ minutes: 1 })));
writeFileSync("night.xml", `<PSGAnnotation><ScoredEvents>\n${events.join("\n")}\n</ScoredEvents></PSGAnnotation>`);
writeFileSync(
  "night.tsv",
  `onset\tduration\tstage\n${stages.map((stage, epoch) => `${30 * epoch}\t30\t${stage}`).join("\n")}`,
);
writeFileSync("night.txt", stages.join("\n"));

const LAYOUTS: Record<string, (id: number) => string[]> = {
  "NSRR's XML in another tree": (id) => [`edfs/shhs1-${id}.edf`, `annotations/shhs1-${id}-nsrr.xml`],
  "BIDS, with a table of epochs": (id) =>
    ["eeg.edf", "events.tsv"].map((end) => `sub-${id}/eeg/sub-${id}_task-sleep_${end}`),
  "A folder for each patient, with a list": (id) => [`${id}/psg.edf`, `${id}/psg.txt`],
};

for (const [layout, pathsOf] of Object.entries(LAYOUTS)) {
  const rows = ["id,age,sex"];
  for (const count of [Math.round(nights / 4), nights]) {
    while (rows.length <= count) {
      const id = 200_000 + rows.length;
      rows.push(`${id},57,female`);
      for (const path of pathsOf(id).map((each) => join("cohort", each))) {
        mkdirSync(dirname(path), { recursive: true });
        linkSync(`night${path.slice(-4)}`, path);
      }
    }
    writeFileSync("people.csv", rows.join("\n"));
    const scan = ["scan", "cohort", "--demographics", "people.csv", "--out", "nights.csv"];
    const { seconds, peakMiB, stdout } = await timeProcess([process.execPath, join(ROOT, "bin/sleepgate.js"), ...scan]);
    const isWhole =
      stdout.includes(`names ${count} of ${count} nights`) && stdout.includes(`: ${count} with a scoring`);
    if (!isWhole) throw new Error(`Not every night was paired: ${stdout.slice(-300)}`);
    console.log(`${layout}: ${count} nights in ${seconds.toFixed(1)} s, peak ${Math.round(peakMiB)} MiB`);
  }
  rmSync("cohort", { recursive: true });
}
