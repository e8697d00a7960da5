// Whole studies of simulated cohorts, whose right answers are known.
import { mean } from "@sleepgate/stats";
import { describe, expect, test } from "vitest";
import { applyHeads } from "./apply/apply.ts";
import { evaluate, fit } from "./cohort.fixture.ts";
import { type SyntheticOptions, simulateCohort } from "./synthetic.ts";

function simulate(options: SyntheticOptions) {
  const nights = [...simulateCohort({ width: 16, ...options })].map((night) => ({ ...night, path: night.id }));
  return { nights, rows: nights.map(({ row }) => row) };
}

describe("a planted signal", () => {
  const { nights, rows } = simulate({ people: 2000, seed: 1 });

  test("is recovered in each kind of outcome, and beats age and sex", async () => {
    const { study } = await fit(nights, rows, { outcome: ["death", "fall", "sleepy", "memory"] });
    const [death, fall, sleepy, memory] = study.outcomes;
    expect([death.method, fall.method]).toEqual(["recalibration", "embedding"]);
    expect(death.cIndex).toBeGreaterThan(0.69);
    expect(fall.cIndex).toBeGreaterThan(0.64);
    expect(sleepy.auroc).toBeGreaterThan(0.7);
    expect(memory.r2).toBeGreaterThan(0.3);
    for (const { gainInterval } of study.outcomes) expect(gainInterval?.[0]).toBeGreaterThan(0.03);
  });

  test.each([
    ["exact times", (years: number) => years],
    ["yearly visits", Math.ceil],
  ])("gives new people calibrated risks, from %s", async (_, round) => {
    const rounded = rows.map((row) => ({ ...row, fall_time: round(Number(row.fall_time)) }));
    const { heads } = await fit(nights, rounded, { outcome: ["fall"], horizons: [2] });
    const predicted = simulate({ people: 3000, seed: 2 })
      .nights.map(({ result, truth }) => ({
        risk: applyHeads(result, heads).heads[0].risks[0].probability,
        truth: truth.fallRiskBy(2),
      }))
      .sort((a, b) => a.risk - b.risk);
    for (const fifth of Map.groupBy(predicted, (_, rank) => Math.floor((5 * rank) / predicted.length)).values()) {
      const ratio = mean(fifth.map(({ risk }) => risk)) / mean(fifth.map(({ truth }) => truth));
      expect(Math.abs(Math.log(ratio))).toBeLessThan(Math.log(1.25));
    }
  });

  test("in the model's own score is found by evaluate, the same for the same seed", async () => {
    const run = async (seed: number) => (await evaluate(nights, rows, { outcome: ["death"], seed })).study.outcomes[0];
    const death = await run(1);
    expect(death.interval?.[0]).toBeGreaterThan(death.baselineInterval[1]);
    expect(death.horizons.map(({ auroc, baselineAuroc }) => auroc > baselineAuroc)).toEqual([true, true, true]);
    expect(await run(1)).toEqual(death);
    const other = await run(2);
    expect(other.cIndex).toBe(death.cIndex);
    expect(other.interval).not.toEqual(death.interval);
  });
});

describe("pure noise", () => {
  /** With a wide embedding and few people, a fit can learn each person by heart. */
  async function meanCIndex(repeatShare: number, change = (row: object) => row): Promise<number> {
    const figures: number[] = [];
    for (let seed = 1; seed <= 6; seed++) {
      const { nights, rows } = simulate({ people: 150, seed, repeatShare, width: 48 });
      const { study } = await fit(nights, rows.map(change) as typeof rows, { outcome: ["lottery"] });
      figures.push(study.outcomes[0].cIndex);
    }
    return mean(figures);
  }

  test.each([
    ["one night", 0],
    ["two nearly equal nights", 1],
  ])("scores 0.5 when each person has %s", async (_, repeatShare) => {
    expect(Math.abs((await meanCIndex(repeatShare)) - 0.5)).toBeLessThan(0.05);
  });

  test("would score well above it if a person's nights fell in different folds", async () => {
    expect(await meanCIndex(1, (row) => ({ ...row, person: "" }))).toBeGreaterThan(0.55);
  });

  test("scores 0.5 on average for age and sex too, where pooled folds lean below it", async () => {
    const figures: number[] = [];
    for (let seed = 1; seed <= 300; seed++) {
      const { nights, rows } = simulate({ people: 100, seed, repeatShare: 0, width: 1 });
      const { study } = await evaluate(nights, rows, { outcome: ["lottery"], resamples: 100 });
      figures.push(study.outcomes[0].baselineCIndex);
    }
    expect(Math.abs(mean(figures) - 0.5)).toBeLessThan(0.01);
  });
});

test("a second copy of each person's night does not narrow the interval", async () => {
  const { nights, rows } = simulate({ people: 300, seed: 1, repeatShare: 1 });
  const width = async (some: typeof rows) => {
    const [lower, upper] = (await evaluate(nights, some, { outcome: ["death"], resamples: 1000 })).study.outcomes[0]
      .interval;
    return upper - lower;
  };
  expect((await width(rows)) / (await width(rows.filter(({ id }) => String(id).endsWith("1"))))).toBeGreaterThan(0.9);
});
