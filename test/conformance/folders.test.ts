// Whole studies as people keep them, and a real CPAP's card.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { analyzeFolder } from "@sleepgate/library";
import { describe, expect, test } from "vitest";
import { runCli } from "../support/cli.ts";
import { conformancePath } from "../support/conformance.ts";
import { scratchFolder } from "../support/scratch.ts";

const home = scratchFolder();
const cases = JSON.parse(readFileSync(conformancePath("studies/folders/expected.json"), "utf8"));

const valueAt = (result, path: string) => path.split(".").reduce((value, key) => value?.[key], result);

/** The set's own tolerances: 5% for an index, and 2% for another measure. Ages and lengths tell the nights apart. */
function fits(result, night): boolean {
  return Object.entries(night).every(([path, expected]) => {
    const share = /PerHour|odi/.test(path) ? 0.05 : /age$|duration/.test(path) ? 0 : 0.02;
    const value = valueAt(result, path);
    return typeof expected === "number"
      ? value !== null && Math.abs(value - expected) <= share * expected
      : value === expected;
  });
}

function expectNights(results, nights): void {
  const left = [...results];
  for (const night of nights) {
    const found = left.map((result) => Object.keys(night).map((path) => valueAt(result, path)));
    const at = left.findIndex((result) => fits(result, night));
    expect(at, `${JSON.stringify(night)} among ${JSON.stringify(found)}`).toBeGreaterThanOrEqual(0);
    left.splice(at, 1);
  }
  expect(left).toHaveLength(0);
}

async function resultsOf(args: string[], cwd: string) {
  const { code, stdout, stderr } = await runCli(["analyze", ...args, "--json"], { home, cwd });
  expect(code, stderr).toBe(0);
  return stdout
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
}

describe.each(Object.entries(cases))("%s", (name, { args = [], model: needsModel, nights }) => {
  const folder = conformancePath(`studies/folders/${name}`);
  const model = needsModel ? "untrained" : "none";

  test("through the command", async () => {
    expectNights(await resultsOf([".", "--model", model, ...args], folder), nights);
  });

  test("through a table of nights", async () => {
    const out = join(home, `${name}.csv`);
    expect((await runCli(["scan", ".", ...args, "--out", out], { home, cwd: folder })).code).toBe(0);
    const outcomes = await Array.fromAsync(analyzeFolder(out, { model }));
    expectNights(
      outcomes.map(({ result }) => result),
      nights,
    );
  });

  test("through the library", async () => {
    const options = { model, ...(args.length > 0 && { demographics: join(folder, args[1]) }) };
    const outcomes = await Array.fromAsync(analyzeFolder(folder, options));
    expectNights(
      outcomes.map(({ result }) => result),
      nights,
    );
  });
});

test("a real ResMed folder gives its one night, scored by the device", async () => {
  const results = await resultsOf([".", "--model", "none"], conformancePath("corpus/airwaylab*"));
  expect(results).toMatchObject([
    { scoredEvents: { events: { length: 9 } }, breathing: { agreement: { matchedCount: 9 } } },
  ]);
  // With no oximeter, its channel holds -1 throughout, and must not reach the model.
  expect(results[0].channels.find(({ kind }) => kind === "spo2")).toMatchObject({ quality: { verdict: "flat" } });
});
