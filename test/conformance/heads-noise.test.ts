// How often a gain over age and sex is claimed where there is none. An interval of 95% allows 2.5% on that side.
import { describe, expect, test } from "vitest";
import { evaluate, fit } from "../../packages/heads/src/cohort.fixture.ts";
import { manyOutcomes } from "../../packages/heads/src/many-outcomes.fixture.ts";

async function shareGaining(study: typeof evaluate, planted: Parameters<typeof manyOutcomes>[0]) {
  const { outcomes } = (await study(...manyOutcomes(planted), { horizons: [] })).study;
  const share = outcomes.filter(({ gainInterval }) => gainInterval[0] > 0).length / outcomes.length;
  console.log(`${(100 * share).toFixed(1)}% of ${outcomes.length} outcomes show a gain`);
  return share;
}

describe.each([0, 0.5])("where age has an effect of %d", (ageEffect) => {
  const noise = { count: 1000, seed: 1, ageEffect, ownEffect: () => 0 };

  test("scores of noise seldom show a gain", async () => {
    expect(await shareGaining(evaluate, noise)).toBeLessThanOrEqual(0.035);
  });

  test("nor do heads on an embedding of noise", async () => {
    expect(await shareGaining(fit, { ...noise, hasScores: false })).toBeLessThanOrEqual(0.035);
  });
});

test("a planted gain is found", async () => {
  expect(await shareGaining(evaluate, { count: 200, seed: 1, ageEffect: 0, ownEffect: () => 1 })).toBeGreaterThan(0.9);
});
