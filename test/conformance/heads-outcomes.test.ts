// Tables that hold the same follow-up in the ways that cohorts keep it, each against the table of the truth.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { concordance, evaluateHeads, kaplanMeier, planHeads, valueAt } from "@sleepgate/library";
import { beforeAll, expect, test } from "vitest";
import { nightOf } from "../../packages/heads/src/cohort.fixture.ts";
import { conformancePath } from "../support/conformance.ts";
import { scratchFolder } from "../support/scratch.ts";

const home = scratchFolder();
const tables = conformancePath("studies/outcomes");
const [, ...lines] = readFileSync(join(tables, "truth.csv"), "utf8").trim().split(/\r?\n/);
const truth = lines.map((line, row) => {
  const [night, nsrrNight, days, died, memory] = line.split(",");
  // It follows the outcome, so that a row that is given to another night lowers the C-index.
  const score = Math.sin(row) - Math.log(Number(days));
  return { night, nsrrNight, years: Number(days) / 365.25, died: Number(died), memory, score };
});
const followUp = { times: truth.map(({ years }) => years), events: truth.map(({ died }) => died) };

beforeAll(() => {
  for (const { night, nsrrNight, score } of truth) {
    for (const folder of [join(home, "results", night), join(home, "nsrr", nsrrNight)]) {
      mkdirSync(folder, { recursive: true });
      writeFileSync(join(folder, "result.json"), JSON.stringify(nightOf(night, { scores: { death: score } }).result));
    }
  }
});

function optionsFor(name: string) {
  const plan = join(tables, `${name}.plan.json`);
  return { outcomes: join(tables, `${name}.csv`), plan: existsSync(plan) ? plan : undefined };
}
const resultsFor = (name: string) => join(home, name.startsWith("nsrr") ? "nsrr" : "results");
const study = (name: string) => evaluateHeads(resultsFor(name), optionsFor(name));

test.each(["second-id", "months", "nsrr-planned", "dates-planned"])("%s gives the true figures", async (name) => {
  const { outcomes } = await study(name);
  expect(outcomes).toMatchObject([{ name: "death", nights: 80, events: 48 }]);
  const scores = truth.map(({ score }) => score);
  expect(outcomes[0].cIndex).toBeCloseTo(concordance(followUp, scores), 9);
  expect(outcomes[0].horizons[2].observedRisk).toBeCloseTo(1 - valueAt(kaplanMeier(followUp), 6), 9);
});

test("missing-code-planned leaves out just the missing values", async () => {
  const known = truth.filter(({ memory }) => memory !== "" && memory !== "999");
  expect((await study("missing-code-planned")).outcomes).toMatchObject([{ kind: "continuous", nights: known.length }]);
});

test.each([
  ["time-status", '"time" and "status"'],
  ["blank-survivors", '"death_time"'],
  ["missing-code", '"999" under "memory"'],
])("%s is refused, naming %s", async (name, message) => {
  await expect(study(name)).rejects.toThrow(message);
});

test("time-status is read as one outcome by the plan that is drafted for it", async () => {
  const { plan } = await planHeads(resultsFor(""), optionsFor("time-status"));
  const { outcomes } = await evaluateHeads(resultsFor(""), { ...optionsFor("time-status"), plan });
  expect(outcomes).toMatchObject([{ kind: "time-to-event", events: 48 }]);
  expect(outcomes[0].horizons[2].observedRisk).toBeCloseTo(1 - valueAt(kaplanMeier(followUp), 6), 9);
});

test("the draft for nsrr-planned leaves open just the codes, and says why", async () => {
  const { plan, warnings } = await planHeads(resultsFor("nsrr"), { outcomes: optionsFor("nsrr-planned").outcomes });
  expect(plan).toMatchObject({
    id: "nsrrid",
    age: "age_s1",
    sex: { column: "gender", male: null, female: null },
    outcomes: [{ time: { column: "censdate" }, event: { column: "vital", is: null } }],
  });
  expect(warnings.map(({ code }) => code)).toEqual(expect.arrayContaining(["unread-column", "unread-outcome"]));
});

test.each([
  ["Stata", 'foreign::write.dta(survival::lung, "table")'],
  ["SPSS", 'file.copy(system.file("files/electric.sav", package = "foreign"), "table", overwrite = TRUE)'],
])("a file of %s from R's package foreign is named as that", async (program, script) => {
  execFileSync("Rscript", ["-e", script], { cwd: home });
  const reading = evaluateHeads(resultsFor(""), { outcomes: join(home, "table") });
  await expect(reading).rejects.toThrow(`Export it from ${program}`);
});
