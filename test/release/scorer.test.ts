import { once } from "node:events";
import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { dropSignals, encodeEdf, synthesizeStudy } from "@sleepgate/edf-core";
import { analyzeFile, fitScorer } from "@sleepgate/library";
import { scoringEdf, startingScoring } from "@sleepgate/review";
import { Result } from "@sleepgate/schemas";
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { runCli, startCli } from "../support/cli.ts";
import { blocksOf, readersProject } from "../support/docs.ts";
import { liberal, shuffled, simulateNight, strict } from "../support/lab.ts";
import { scratchFolder } from "../support/scratch.ts";

const home = scratchFolder();
process.env.SLEEPGATE_HOME = home;
const at = (path: string) => join(home, path);
const read = (path: string) => readFileSync(at(path), "utf8");
const run = (command: string, env = {}) => runCli(command.split(" "), { home, env });
const codesOf = ({ warnings }: Result) => warnings.map(({ code }) => code);

describe("the walk through docs/scorer.md", () => {
  const runBlock = readersProject(home, home);
  const withScorer = { model: "untrained", scorer: at("lab.json") };
  let printed: string;

  beforeAll(() => {
    printed = runBlock(blocksOf("scorer", "sh")[0]);
  });

  async function newNight(...dropped: string[]): Promise<Result> {
    const study = synthesizeStudy({ minutes: 45, seed: 9, scored: true });
    writeFileSync(at("new.edf"), await encodeEdf(dropped.length > 0 ? dropSignals(study, dropped) : study));
    return analyzeFile(at("new.edf"), withScorer);
  }

  test("prints what the page shows, and its script writes the same scorer", () => {
    expect(printed.split("\n")).toEqual(expect.arrayContaining(blocksOf("scorer", "text")[1].code.trim().split("\n")));
    const byCommand = read("lab.json");
    expect(runBlock(blocksOf("scorer", "ts")[0])).toMatch(/^learned 0\.9/);
    expect(read("lab.json")).toBe(byCommand);
    expect(byCommand + read("lab.html")).not.toMatch(/night\d|scored-nights/);
  });

  test("gives an unscored night its sleep figures from the learned stages, and says so", () => {
    const { sleep, learned } = Result.parse(JSON.parse(read("results/monday/result.json")));
    expect(sleep.learned).toBe(true);
    expect(sleep.totalSleepMinutes).toBe(learned.staging.stages.filter((stage) => stage !== "W").length / 2);
    expect(read("results/monday/report.html")).toContain("by the learned scorer");
  });

  test("stages a new night with a kappa above 0.85, and leaves the other fields as they were", async () => {
    const { learned, ...others } = await newNight();
    expect(learned.staging.agreement.kappa).toBeGreaterThan(0.85);
    expect(learned.staging.isAsTested).toBe(true);
    const plain = await analyzeFile(at("new.edf"), { model: "untrained" });
    expect({ ...others, timings: null }).toEqual({ ...plain, timings: null });
  });

  test.each([[["ECG"]], [["Chin", "Leg L"]], [["Airflow", "Thorax", "Abdomen", "SpO2"]]])(
    "stages a night without %s, and warns of it",
    async (dropped) => {
      const result = await newNight(...dropped);
      expect(result.learned.staging.agreement.kappa).toBeGreaterThan(0.85);
      expect(result.learned.staging.isAsTested).toBe(false);
      expect(codesOf(result)).toContain("scorer-unlike-sensors");
    },
  );

  test("rests no figure on the stages of a night that has only breathing", async () => {
    const study = dropSignals(synthesizeStudy({ minutes: 20, seed: 9 }), [
      "F4-M1",
      "C4-M1",
      "O2-M1",
      "E1-M2",
      "E2-M2",
      "Chin",
      "Leg L",
      "ECG",
    ]);
    writeFileSync(at("home-test.edf"), await encodeEdf(study));
    const { learned, sleep, warnings } = await analyzeFile(at("home-test.edf"), withScorer);
    expect(learned.staging.stages).toHaveLength(40);
    expect(sleep).toBeNull();
    expect(warnings.find(({ code }) => code === "scorer-fewer-modalities").message).toMatch(/RESP alone.*too little/);
  });

  test("learns no stages from scorings that were dealt to the wrong nights", async () => {
    const studies = [1, 2, 3, 4].map((seed) => synthesizeStudy({ minutes: 30, seed, scored: true }));
    mkdirSync(at("dealt"));
    for (const [i, study] of studies.entries()) {
      writeFileSync(at(`dealt/${i}.edf`), await encodeEdf({ ...study, annotations: studies.at(i - 1).annotations }));
    }
    const { study, scorer } = await fitScorer(at("dealt"), { model: "untrained" });
    expect(study.staging.test.validation.kappa).toBeGreaterThan(0.2);
    expect(scorer).toBeNull();
  });
});

describe("two labs that score the same nights", () => {
  const labs = { liberal, strict, shuffled };
  const NEW_SEEDS = [6, 7, 8];

  beforeAll(async () => {
    for (const seed of [1, 2, 3, 4, 5, ...NEW_SEEDS]) {
      const write = await simulateNight({ seed, minutes: 90 });
      for (const [name, lab] of Object.entries(labs)) {
        await write(at(`${name}${NEW_SEEDS.includes(seed) ? "-new" : ""}/n${seed}.edf`), lab);
      }
      await write(at(`unscored/n${seed}.edf`));
    }
    await fitScorer(at("liberal"), { model: "untrained", out: at("liberal.json") });
    await fitScorer(at("strict"), { model: "none", out: at("strict.json") });
  });

  test("each get a scorer within 3 an hour of their own index, where the rule cannot suit both", async () => {
    for (const seed of NEW_SEEDS) {
      const [wide, narrow] = await Promise.all(
        ["liberal", "strict"].map((lab) =>
          analyzeFile(at(`${lab}-new/n${seed}.edf`), { model: "none", scorer: at(`${lab}.json`) }),
        ),
      );
      expect(wide.scoredEvents.eventsPerHour - narrow.scoredEvents.eventsPerHour).toBeGreaterThan(6);
      for (const { learned, scoredEvents } of [wide, narrow]) {
        expect(Math.abs(learned.breathing.eventsPerHour - scoredEvents.eventsPerHour)).toBeLessThan(3);
        expect(Math.abs(learned.arousals.eventsPerHour - scoredEvents.arousalsPerHour)).toBeLessThan(3);
        expect(learned.breathing.agreement.f1).toBeGreaterThan(0.9);
      }
      expect(codesOf(wide)).toContain("no-learned-staging");
    }
  });

  test("teach nothing once their labels are shuffled, and no scorer is written", async () => {
    const { code, stdout, stderr } = await run("scorer fit shuffled --model untrained --out shuffled.json");
    expect(stdout.match(/little better than chance/g)).toHaveLength(3);
    expect([code, stderr]).toEqual([2, expect.stringContaining("Nothing was learnt")]);
    expect(existsSync(at("shuffled.json"))).toBe(false);
    expect(read("shuffled.html")).toContain("Nothing, so no scorer was written");
  });

  test("a night with other sensors, or with no stages, is warned of and gets no limits of agreement", async () => {
    const write = await simulateNight({ seed: 9, minutes: 20, flows: ["Nasal pressure"], hasOximeter: false });
    const options = { model: "none", scorer: at("strict.json"), out: at("unlike") };
    const { learned, warnings } = await analyzeFile(await write(at("other.edf"), strict), options);
    expect(warnings.find(({ code }) => code === "scorer-unlike-sensors").message).toMatch(
      /no usable spo2.*nasal-pressure/,
    );
    expect([learned.breathing.isAsTested, learned.arousals.isAsTested]).toEqual([false, true]);
    expect(read("unlike/other/report.html")).toContain("No limits of agreement are known");
    expect(codesOf(await analyzeFile(at("unscored/n6.edf"), options))).toContain("scorer-other-basis");
  });

  test("a night gives the same result through the service, in several jobs and in one", async () => {
    const flags = "--model untrained --scorer liberal.json";
    const server = startCli(`serve --port 0 --state state --json ${flags}`.split(" "), { home });
    const closed = once(server, "close");
    onTestFinished(async () => void (server.kill() && (await closed)));
    const [ready] = await once(createInterface(server.stdout), "line");
    const { url, apiKey } = JSON.parse(ready);
    mkdirSync(at("sent"));
    cpSync(at("unscored/n6.edf"), at("sent/unscored.edf"));
    cpSync(at("liberal-new/n7.edf"), at("sent/scored.edf"));

    await run("submit sent --out there", { SLEEPGATE_URL: url, SLEEPGATE_KEY: apiKey });
    await run(`analyze sent ${flags} --out here`);
    await run(`analyze sent ${flags} --jobs 2 --out spread`);
    for (const night of ["unscored", "scored"]) {
      const [here, ...others] = ["here", "there", "spread"].map((out) => {
        const { learned, sleep, breathing, arousals, warnings } = JSON.parse(read(`${out}/${night}/result.json`));
        return { learned, sleep, breathing, arousals, warnings };
      });
      expect(Object.values(here.learned)).not.toContain(null);
      expect(others).toEqual([here, here]);
    }
    const again = await run("analyze sent --model untrained --scorer strict.json --out here");
    expect(again.stdout).toMatch(/^2 done/);
  });

  test("a night that was corrected in the viewer joins the next fit", async () => {
    const result = await analyzeFile(at("unscored/n6.edf"), { model: "untrained", scorer: at("liberal.json") });
    const scoring = startingScoring({ id: "", name: "n6.edf", result, lab: null });
    cpSync(at("liberal"), at("grown"), { recursive: true });
    cpSync(at("unscored/n6.edf"), at("grown/n6.edf"));
    writeFileSync(at("grown/n6-corrected-20260314-091205.edf"), await scoringEdf(scoring, synthesizeStudy().start));
    const { study } = await fitScorer(at("grown"), { model: "none" });
    expect([study.breathing.test.validation.nights, study.arousals.test.validation.nights]).toEqual([6, 6]);
  });
});
