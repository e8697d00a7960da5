// The fits that take long are in test/release/scorer.test.ts.
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { analyzeFile, fitScorer } from "@sleepgate/library";
import { beforeAll, expect, test } from "vitest";
import { runCli } from "../support/cli.ts";
import { liberal, simulateNight } from "../support/lab.ts";
import { scratchFolder } from "../support/scratch.ts";

const home = scratchFolder();
const at = (path: string) => join(home, path);
let fitted: Awaited<ReturnType<typeof runCli>>;

beforeAll(async () => {
  for (const seed of [1, 2, 3, 4]) {
    const write = await simulateNight({ seed, minutes: 30, others: [] });
    await write(at(`nights/n${seed}.edf`), seed < 4 ? liberal : undefined);
  }
  writeFileSync(at("nights/n5.edf"), "Not a recording");
  fitted = await runCli("scorer fit nights --model none --out lab.json --json".split(" "), { home });
});

test("three people are enough for the events alone, and the nights that teach nothing are named", () => {
  expect(fitted.code, fitted.stderr).toBe(0);
  expect(JSON.parse(fitted.stdout)).toMatchObject({
    nights: 3,
    file: "lab.json",
    page: "lab.html",
    staging: { verdict: "no-model" },
    breathing: { verdict: "learned", test: { growth: [{ nights: 1 }, { nights: 2 }] } },
    arousals: { verdict: "too-few-people" },
  });
  expect(fitted.stderr).toContain("3 people are very few");
  expect(fitted.stderr).toContain("n4.edf: It has no scoring. It is left out.");
  expect(fitted.stderr).toMatch(/n5\.edf: .* It is left out\./);
});

test("the learned events stand beside the rule's, which do not change", async () => {
  const { learned, ...others } = await analyzeFile(at("nights/n1.edf"), { model: "none", scorer: at("lab.json") });
  expect(learned).toMatchObject({ staging: null, arousals: null, breathing: { isAsTested: true } });
  expect(learned.breathing.agreement.f1).toBeGreaterThan(others.breathing.agreement.f1);
  expect(learned.breathing.eventsPerHour).toBeCloseTo(learned.breathing.events.length / learned.breathing.hours, 1);
  const plain = await analyzeFile(at("nights/n1.edf"), { model: "none" });
  expect({ ...others, timings: null }).toEqual({ ...plain, timings: null });
});

test("one person's nights, and copies of one recording, count once", async () => {
  writeFileSync(at("people.csv"), "id,recording,person\na,nights/n1.edf,p\nb,nights/n2.edf,p\nc,nights/n3.edf,q\n");
  copyFileSync(at("nights/n1.edf"), at("copy.edf"));
  for (const paths of [["people.csv"], ["nights/n1.edf", "nights/n2.edf", "copy.edf"]]) {
    await expect(fitScorer(paths.map(at), { model: "none" })).rejects.toMatchObject({ code: "too-few-people" });
  }
});

test.each(["people.csv", "nights/n1.edf/lab.json", "roles.json"])(
  "%s is refused as the scorer's file before a night is read",
  async (out) => {
    writeFileSync(at("roles.json"), "{}");
    const steps = [];
    const fitting = fitScorer(at("nights"), {
      model: "none",
      roles: at("roles.json"),
      out: at(out),
      onProgress: (step) => steps.push(step),
    });
    await expect(fitting).rejects.toMatchObject({ name: "InputError" });
    expect(steps).toEqual([]);
  },
);

test.each([
  ["cut short", (text: string) => text.slice(0, -40)],
  ["of a later version", (text: string) => text.replace('"version":1', '"version":2')],
  ["with an unknown feature", (text: string) => text.replace("flow.size", "flow.shape")],
])("a scorer that is %s is refused", async (_, damage) => {
  writeFileSync(at("damaged.json"), damage(readFileSync(at("lab.json"), "utf8")));
  const analysis = analyzeFile(at("nights/n1.edf"), { model: "none", scorer: at("damaged.json") });
  await expect(analysis).rejects.toMatchObject({ code: "bad-scorer" });
});
