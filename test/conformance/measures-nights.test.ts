import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { analyzeFile } from "@sleepgate/library";
import { expect, it } from "vitest";
import { runCli } from "../support/cli.ts";
import { conformancePath } from "../support/conformance.ts";
import { scratchFolder } from "../support/scratch.ts";

const home = scratchFolder();
const corpus = (pattern: string) => conformancePath(`corpus/*/${pattern}`);

interface Case {
  args?: string[];
  /** Each night's values by their paths in result.json. */
  nights: Record<string, number | string>[];
}

const CASES = Object.entries<Case>(JSON.parse(readFileSync(conformancePath("studies/nights/expected.json"), "utf8")));

/** An index may be off by 5%, and another measure by 2%. */
function holds(result, path: string, expected: number | string): boolean {
  if (path === "warns") return result.warnings.some(({ code }) => code === expected);
  const value = path.split(".").reduce((section, key) => section?.[key], result);
  if (typeof expected === "string") return value === expected;
  return Math.abs(value / expected - 1) <= (path.endsWith("PerHour") ? 0.05 : 0.02);
}

it.each(CASES)("gives the right figures for the case %s", async (name, { args = [], nights }) => {
  const out = join(home, name);
  const folder = conformancePath(`studies/nights/${name}`);
  const { code, stderr } = await runCli(["analyze", folder, "--model", "none", "--out", out, ...args], { home });
  expect(code, stderr).toBe(0);
  const results = readdirSync(out, { recursive: true, encoding: "utf8" })
    .filter((path) => path.endsWith("result.json"))
    .map((path) => JSON.parse(readFileSync(join(out, path), "utf8")));
  expect(results).toHaveLength(nights.length);
  const isMet = (night: Case["nights"][number]) =>
    results.some((result) => Object.entries(night).every(([path, value]) => holds(result, path, value)));
  expect(nights.filter((night) => !isMet(night))).toEqual([]);
});

it("leaves little open on a real CPAP night with few events", async ({ annotate }) => {
  const { breathing } = await analyzeFile(corpus("*000159_BRP.edf"), { model: "none" });
  expect(breathing.eventsPerHourRange[1]).toBeLessThan(3);
  await annotate(`from ${breathing.eventsPerHourRange.join(" to ")} an hour`);
});

it("finds the Somnoscreen study's one leg movement, and arousals at the ends of its apneas", async ({ annotate }) => {
  const scoring = corpus("annotations_and_signals2.edf");
  const { legMovements, arousals } = await analyzeFile(corpus("*APSG.edf"), { model: "none", scoring });
  expect(legMovements.agreement).toMatchObject({ scoredCount: 1, foundCount: 1, matchedCount: 1 });
  const afterApneas = arousals.events.filter(({ cause }) => cause === "breathing").length;
  expect(afterApneas).toBeGreaterThan(arousals.events.length / 2);
  await annotate(`${afterApneas} of ${arousals.events.length} arousals end one of the 8 scored apneas`);
});
