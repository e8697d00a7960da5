import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { createDraft, encodeEdf, synthesizeStudy } from "@sleepgate/edf-core";
import { analyzeFile, analyzeFolder, describeScoring } from "@sleepgate/library";
import { beforeAll, expect, it } from "vitest";
import { ROOT, runCli } from "../support/cli.ts";
import { scratchFolder } from "../support/scratch.ts";

const home = scratchFolder();
const SAMPLES = join(ROOT, "packages/scoring/src/samples");
const STAGE_MINUTES = { W: 1.5, N1: 0.5, N2: 1.5, N3: 0.5, REM: 1 };
const REMARKS = "onset,duration,event\n200,5,Uppvaknande\n210,5,Uppvaknande\n220,0,Ms Quillfeather coughs\n";

let recording: Uint8Array;

function put(path: string, content: string | Uint8Array): string {
  mkdirSync(dirname(join(home, path)), { recursive: true });
  writeFileSync(join(home, path), content);
  return join(home, path);
}

const copy = (sample: string, to: string): void => cpSync(join(SAMPLES, sample), join(home, to), { recursive: true });

beforeAll(async () => {
  const signals = synthesizeStudy({ minutes: 5 }).signals.slice(0, 1);
  recording = await encodeEdf(createDraft({ start: { date: "2024-02-03", seconds: 86_280 }, signals }));
  put("night.edf", recording);
  put("remarks.csv", REMARKS);
  copy("domino-german", "domino");
});

it("analyses a night with several files, and keeps their words out of all that it writes", async () => {
  const files = ["domino/Schlafprofil.txt", "domino/Flow Events.txt", "remarks.csv"];
  put("labels.json", '{"Uppvaknande": "arousal"}');
  const flags = [...files.flatMap((file) => ["--scoring", file]), "--labels", "labels.json", "--out", "one"];
  const { code, stdout, stderr } = await runCli(["analyze", "night.edf", "--model", "none", ...flags], { home });
  expect(code, stderr).toBe(0);
  const { sleep, scoredEvents, warnings } = JSON.parse(readFileSync(join(home, "one/night/result.json"), "utf8"));
  expect(sleep.stageMinutes).toEqual(STAGE_MINUTES);
  expect(scoredEvents.events.map(({ onset }: { onset: number }) => onset)).toEqual([95, 112, 200, 210]);
  expect(warnings).toContainEqual({ code: "scoring-unknown-labels", message: expect.stringContaining("1 row ") });
  const written = readdirSync(join(home, "one"), { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => readFileSync(join(entry.parentPath, entry.name), "latin1"));
  expect([stdout, stderr, ...written].join()).not.toMatch(/Quillfeather|Uppvaknande/);
});

it("lists the commonest unknown labels, also when nothing else can be read", async () => {
  const listed = /2 +Uppvaknande\n1 +Ms Quillfeather coughs/;
  const read = await runCli(["scoring", "domino/Schlafprofil.txt", "remarks.csv"], { home });
  expect(read).toMatchObject({ code: 0, stdout: expect.stringMatching(listed) });
  expect(read.stdout).toMatch(/Read as +SOMNOmedics DOMINO/);
  const refused = await runCli(["scoring", "remarks.csv"], { home });
  expect(refused).toMatchObject({ code: 2, stderr: expect.stringMatching(listed) });
});

it("describes a scoring for a script, on its recording's clock", async () => {
  const list = put("tens.txt", "W\n".repeat(12) + "N2\n".repeat(18));
  const { sleep, warnings } = await describeScoring(list, { recording: join(home, "night.edf") });
  expect([sleep?.totalSleepMinutes, warnings.map(({ code }) => code)]).toEqual([3, ["scoring-epoch-length"]]);
});

it("says when a scoring lies outside the recording that it is described with", async () => {
  const table = put("late.csv", "onset,duration,stage\n0,240,W\n240,600,N2\n");
  const { warnings } = await describeScoring(table, { recording: join(home, "night.edf") });
  expect(warnings).toEqual([{ code: "scoring-outside-recording", message: expect.stringMatching(/^9 min/) }]);
});

it("takes a lone recording's scoring from the folder that is given, and refuses a named file that is none", async () => {
  const night = join(home, "night.edf");
  const result = await analyzeFile(night, { model: "none", scoring: join(home, "domino") });
  expect([result.sleep?.stageMinutes, result.scoredEvents?.events.length]).toEqual([STAGE_MINUTES, 2]);
  const scoring = [join(home, "domino/Schlafprofil.txt"), put("letter.txt", "Dear colleague")];
  await expect(analyzeFile(night, { model: "none", scoring })).rejects.toThrow(/letter.txt: No sleep stages/);
});

it("pairs a folder of patients, and does a night again when its sidecar or the labels change", async () => {
  for (const path of ["a/psg.edf", "b/psg.edf", "c/psg.edf", "bids/sub-01/eeg/sub-01_task-sleep_eeg.edf"]) {
    put(`cohort/${path}`, recording);
  }
  copy("domino", "cohort/a");
  copy("remlogic-text/night.txt", "cohort/b/export.txt");
  put("cohort/b/letter.txt", "Dear colleague");
  put("cohort/c/result.json", "{}");
  put("cohort/c/hypnogram.csv", "epoch,stage\n1,N2\n2,N2\n");
  copy("bids/sub-01_task-sleep_events.tsv", "cohort/bids/sub-01/eeg/sub-01_task-sleep_events.tsv");
  copy("bids/task-sleep_events.json", "cohort/bids/task-sleep_events.json");
  const labels = put("cohort-labels.json", "{}");
  const warnings: string[] = [];
  const options = { model: "none", out: join(home, "all"), labels, onWarning: (text: string) => warnings.push(text) };
  const run = () => Array.fromAsync(analyzeFolder(join(home, "cohort"), options));
  const statuses = async () => (await run()).map(({ status }) => status).join(" ");

  const minutes = (await run()).map(({ result }) => result?.sleep?.stageMinutes);
  expect(minutes).toEqual([STAGE_MINUTES, STAGE_MINUTES, STAGE_MINUTES, undefined]);
  expect(warnings).toEqual([expect.stringMatching(/export.txt was used, the only one in its folder/)]);
  put("cohort/bids/task-sleep_events.json", '{"Scoring1": {"Levels": {"1": "Wake", "4": "N2"}}}');
  expect(await statuses()).toBe("skipped skipped done skipped");
  put("cohort-labels.json", '{"Kaffepaus": null}');
  expect(await statuses()).toBe("done done done done");
});
