import { existsSync, globSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { seededRandom } from "@sleepgate/edf-core";
import { savedResults } from "@sleepgate/folders/heads";
import { HeadsFile, Result } from "@sleepgate/schemas";
import { concordance, mean } from "@sleepgate/stats";
import { findTable } from "@sleepgate/tables";
import { beforeAll, describe, expect, test } from "vitest";
import { runCli } from "../support/cli.ts";
import { scratchFolder } from "../support/scratch.ts";

const home = scratchFolder();
const read = (path: string) => readFileSync(join(home, path), "utf8");
const run = (command: string) => runCli(command.split(" "), { home });

async function json(command: string) {
  const { code, stdout, stderr } = await run(`${command} --json`);
  expect(code, stderr).toBe(0);
  return JSON.parse(stdout);
}

describe("with a cohort of the untrained model's results", () => {
  // One night is analysed, and the cohort's results are that one with another first number and first score.
  beforeAll(async () => {
    await run("edf synth night.edf --minutes 5");
    const template: Result = await json("analyze night.edf --model untrained");
    const random = seededRandom(1);
    const tables = {
      "outcomes.csv": "id;x_time;x_event;rare",
      "events.csv": "Study ID,Output 0",
      "times.csv": "Study ID,Output 0",
    };
    for (let index = 0; index < 80; index++) {
      const trait = random.noise();
      const nightEmbedding = template.nightEmbedding.with(0, template.nightEmbedding[0] + trait);
      const conditions = template.conditions.with(0, { ...template.conditions[0], logHazard: trait });
      mkdirSync(join(home, `results/n${index}`), { recursive: true });
      writeFileSync(
        join(home, `results/n${index}/result.json`),
        JSON.stringify({ ...template, nightEmbedding, conditions }),
      );
      const days = Math.ceil(1500 * Math.exp(-trait));
      const event = Number(days < 2000);
      // With no scatter the trait would order the events perfectly, and no ratio or slope would fit best.
      const scattered = event ? Math.ceil(days * (1 - (index % 5) / 10)) : 2000;
      tables["outcomes.csv"] += `\nn${index};${scattered};${event};${Number(index < 3)}`;
      tables["events.csv"] += `\nn${index},${event}`;
      tables["times.csv"] += `\nn${index},${Math.min(days, 2000)}`;
    }
    tables["outcomes.csv"] += "\nstranger;1;1;0";
    await run("heads synth other --people 40");
    await run("heads fit other/results --outcomes other/outcomes.csv --outcome memory --out other.json");
    for (const [name, text] of Object.entries(tables)) writeFileSync(join(home, name), text);
  });
  const study = "results --outcomes outcomes.csv --time-unit days";

  test("evaluate takes upstream's tables, and with --json writes nothing", async () => {
    const { model, outcomes } = await json("heads evaluate results --events events.csv --times times.csv");
    expect(model.weights).toBe("untrained");
    expect(outcomes).toMatchObject([
      { name: "Output 0", kind: "time-to-event", nights: 80, cIndex: 1, interval: [1, 1] },
    ]);
    expect(existsSync(join(home, "study"))).toBe(false);
  });

  test("a fitted head says the same of a night in apply, in analyze and in features.csv", async () => {
    const { outcomes, cohort } = await json(`heads fit ${study} --horizons 3,6 --out fitted/`);
    expect(cohort.unmatchedRows).toMatchObject([{ line: 82, id: "stranger" }]);
    expect(outcomes[1]).toMatchObject({ name: "rare", auroc: null, reason: expect.stringContaining("Too few") });
    expect(HeadsFile.parse(JSON.parse(read("fitted/heads.json"))).heads).toHaveLength(1);

    mkdirSync(join(home, "new"));
    symlinkSync(join(home, "night.edf"), join(home, "new/night.edf"));
    expect((await run("analyze new --model untrained --heads fitted/heads.json --out new-results")).code).toBe(0);
    const { heads, conditions } = Result.parse(JSON.parse(read("new-results/night/result.json")));
    expect(heads).toMatchObject([
      { name: "x", risks: [{ years: 3 }], validation: { outOfFold: outcomes[0].cIndex, nights: 80 } },
    ]);
    expect(read("new-results/night/report.html")).toContain("These heads were fitted on untrained weights");
    expect(read("new-results/features.csv")).toContain(`,${heads[0].risks[0].probability},`);
    const [, scores] = read("new-results/scores.csv").split("\n");
    expect(scores.split(",").slice(4).map(Number)).toEqual(conditions.map(({ logHazard }) => logHazard));
    const { stdout } = await run("analyze night.edf --model untrained --heads fitted/heads.json --out single");
    expect(stdout).toMatch(/^Head +x: .*% by year 3 \(UNTRAINED/m);
    const { nights } = await json("heads apply new-results --heads fitted/heads.json");
    expect(nights).toMatchObject([{ id: "night", heads }]);
  });

  test("a plan's covariates go into the head, and apply and another cohort must give them", async () => {
    const rows = read("outcomes.csv").split("\n");
    const clinic = rows.map((row, line) => `${row};${line ? `${20 + (line % 13)};${"AB"[line % 2]}` : "bmi;centre"}`);
    writeFileSync(join(home, "clinic.csv"), clinic.join("\n"));
    const drafted = await json("heads plan results --outcomes clinic.csv --time-unit days --outcome x --out plan.json");
    expect(drafted.plan.outcomes).toMatchObject([{ time: { column: "x_time", unit: "days" }, found: { nights: 80 } }]);
    const plan = { ...JSON.parse(read("plan.json")), covariates: ["bmi", "recording_hours"], site: "centre" };
    writeFileSync(join(home, "plan.json"), JSON.stringify(plan));

    const told = "results --outcomes clinic.csv --plan plan.json";
    const { reading, outcomes } = await json(`heads fit ${told} --horizons 3 --out clinic/ --predictions folds.csv`);
    expect(reading.covariates).toEqual([{ column: "bmi" }, { measure: "recording_hours" }]);
    expect(read("clinic/heads.html")).toContain("&quot;x_time&quot; is the time, in days");
    const { rows: predicted, columns } = await findTable(read("folds.csv"), (keys) => keys.includes("score"));
    const column = (key: string) => predicted.map(({ cells }) => cells[columns.indexOf(key)]);
    const [times, events, scores] = ["timeyears", "event", "score"].map((key) => column(key).map(Number));
    const strata = column("site").map((site) => Number(site === "A"));
    expect(concordance({ times, events, strata }, scores)).toBe(outcomes[0].cIndex);

    expect((await run("heads apply results --heads clinic/heads.json")).stderr).toContain("The heads need bmi.");
    const { nights } = await json("heads apply results --heads clinic/heads.json --covariates clinic.csv");
    const tested = await json(`heads evaluate ${told} --heads clinic/heads.json`);
    const risks = nights.map(({ heads }) => heads[0].risks[0].probability);
    expect(tested.outcomes[0].horizons).toMatchObject([{ years: 3, predictedRisk: expect.closeTo(mean(risks), 9) }]);
    expect(tested.outcomes[0].calibrationSlope).toBeGreaterThan(0.5);
  });

  test("a result with no modalities of its own gets the same ones from its embeddings.hdf5", async () => {
    await run("analyze night.edf --model untrained --out older/night");
    const [file] = globSync("older/**/result.json", { cwd: home });
    const { modalityEmbeddings, ...older } = JSON.parse(read(file));
    expect(Object.keys(modalityEmbeddings)).toEqual(["BAS", "RESP", "EKG", "EMG"]);
    writeFileSync(join(home, file), JSON.stringify(older));
    const [{ result }] = await Array.fromAsync(savedResults([join(home, "older")], undefined, { modalities: true }));
    expect(result.modalityEmbeddings).toEqual(modalityEmbeddings);
  });

  test.each([
    [`heads fit ${study} --predictions outcomes.csv`, "would be written over"],
    [`heads fit ${study} --outcome rare`, "No head could be fitted"],
    [`heads fit ${study} --out outcomes.json`, "would be written over"],
    ["heads evaluate results --events events.csv", "both --events and --times"],
    ["heads apply results --heads outcomes.csv", "is not a heads file"],
    ["heads apply results --heads other.json", "for the model synthetic"],
    ["analyze night.edf --model untrained --heads other.json", "for the model synthetic"],
    ["heads evaluate results other/results --outcomes outcomes.csv", "different models"],
  ])("%s is refused", async (command, message) => {
    const { code, stderr } = await run(command);
    expect(stderr).toContain(message);
    expect(code).toBe(2);
    expect(existsSync(join(home, "heads.json"))).toBe(false);
  });
});
