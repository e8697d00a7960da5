// Cohorts that are hard on a fit, and what a head then says of a night.
import { seededRandom } from "@sleepgate/edf-core";
import { HeadsFile } from "@sleepgate/schemas";
import { describe, expect, test } from "vitest";
import { applyHeads } from "./apply/apply.ts";
import { evaluate, fit, nightOf, type Row } from "./cohort.fixture.ts";

type Facts = Parameters<typeof nightOf>[1];

/** Each person has a trait, which is the first of the embedding's numbers and the model's score for death. */
function cohortWith(
  count: number,
  cells: (trait: number, index: number) => Row,
  facts: (index: number) => Facts = () => ({}),
) {
  const random = seededRandom(1);
  const traits = Array.from({ length: count }, () => random.noise());
  const nights = traits.map((trait, index) =>
    nightOf(`night${index}`, {
      embedding: [trait + random.noise(), random.noise(), 0.1],
      scores: { death: trait, "185:Cancer of prostate": 0 },
      age: 40 + (index % 41),
      sex: index % 2 ? "male" : "female",
      ...facts(index),
    }),
  );
  return [nights, nights.map(({ id }, index) => ({ id, ...cells(traits[index], index) }))] as const;
}

/** The higher the trait, the sooner. Follow-up ends at 5 years. */
function death(trait: number, index: number): Row {
  const years = 5 * Math.exp(-trait) * (0.5 + (index % 7) / 7);
  return { death_time: Math.min(years, 5), death_event: Number(years < 5) };
}

const scoreOf = (heads: HeadsFile | null, facts: Facts, person = {}) =>
  applyHeads(nightOf("new", { embedding: [1, 0, 0.1], scores: { death: 1 }, ...facts }).result, heads, person).heads[0];

test.each([evaluate, fit])("with nine events there is a reason, and no figure", async (study) => {
  const [nights, rows] = cohortWith(100, (_, index) => ({
    death_time: 1 + index / 20,
    death_event: Number(index < 9),
  }));
  const [finding] = (await study(nights, rows)).study.outcomes;
  expect(finding).toMatchObject({ events: 9, cIndex: null, interval: null, baselineCIndex: null });
  expect(finding.reason).toMatch(/^Too few events: 9/);
});

test("there is no probability beyond the follow-up", async () => {
  const { study, heads } = await fit(...cohortWith(200, death), { horizons: [3, 5, 6] });
  expect(scoreOf(heads, {}).risks.map(({ years }) => years)).toEqual([3, 5]);
  expect(study.outcomes[0].horizons[2]).toMatchObject({ auroc: null, observedRisk: null, predictedRisk: null });
  expect(study.warnings).toContainEqual({ code: "no-horizon", message: expect.stringContaining("6-year") });
});

test("an outcome that the inputs separate gets a finite head", async () => {
  const [nights, rows] = cohortWith(80, (_, index) => ({ male: index % 2, x_time: 1, x_event: index % 2 }));
  const { study, heads } = await fit(nights, rows, { horizons: [1] });
  expect(study.outcomes.map(({ auroc, cIndex }) => auroc ?? cIndex)).toEqual([1, 1]);
  expect(HeadsFile.parse(heads)).toEqual(heads);
});

test("when no input varies, the figure is 0.5 and there is no baseline", async () => {
  const same = () => ({ embedding: [1, 2, 3], scores: {}, age: null, sex: null });
  const { study, heads } = await fit(...cohortWith(100, death, same), { horizons: [3] });
  const [{ cIndex, baselineCIndex, horizons }] = study.outcomes;
  expect([cIndex, baselineCIndex]).toEqual([0.5, null]);
  expect(scoreOf(heads, {}).risks[0].probability).toBeCloseTo(horizons[0].observedRisk, 2);
});

test("an outcome's unit does not change how well it is predicted", async () => {
  const { study } = await fit(...cohortWith(100, (trait) => ({ tiny: trait * 1e-9, huge: 1e12 + trait * 1e9 })));
  expect(study.outcomes[0].r2).toBeGreaterThan(0.3);
  expect(study.outcomes[1].r2).toBeCloseTo(study.outcomes[0].r2, 6);
});

test("the heads file holds no id, nor the age of the one person who has one, and does not grow with the cohort", async () => {
  const textOf = async (count: number) => {
    const cohort = cohortWith(count, death, (index) => ({ age: index === 0 ? 61.625 : null }));
    return JSON.stringify((await fit(...cohort)).heads);
  };
  const text = await textOf(100);
  expect(text).not.toMatch(/night\d|61\.625/);
  expect((await textOf(1000)).length).toBeLessThan(1.2 * text.length);
});

describe("applying", async () => {
  const { heads } = await fit(...cohortWith(300, death));
  const known = { age: 60, sex: "male" } as const;

  test("a higher score gives a higher risk, which grows with the horizon", () => {
    const risksAt = (score: number) =>
      scoreOf(heads, { ...known, scores: { death: score } }).risks.map((risk) => risk.probability);
    const [early, late] = risksAt(1);
    expect(late).toBeGreaterThan(early);
    expect(late).toBeGreaterThan(risksAt(0)[1]);
  });

  test("what makes a prediction less sure is noted", () => {
    expect(scoreOf(heads, known).notes).toEqual([]);
    expect(scoreOf(heads, { sex: "male" }).notes).toEqual([expect.stringContaining("age is unknown")]);
    expect(scoreOf(heads, { ...known, age: 3 }).notes).toEqual([expect.stringContaining("age is far")]);
    expect(scoreOf(heads, { ...known, scores: { death: 9 } }).notes).toEqual([expect.stringContaining("unlike")]);
  });

  test("another model's result is refused, and one with no embedding gets a warning", () => {
    expect(() => scoreOf(heads, { modelId: "two" })).toThrow("for the model one, not two");
    const scored = applyHeads({ ...nightOf("new").result, nightEmbedding: null }, heads);
    expect([scored.heads, scored.warnings[0].code]).toEqual([undefined, "no-heads"]);
  });

  test("a score that holds another age and sex than the cohort's did gives way to the embedding", async () => {
    const untold = (await fit(...cohortWith(300, death, () => ({ age: null, sex: null })))).heads;
    const [{ method, validation, fallback }] = untold.heads;
    expect(method).toBe("recalibration");
    expect(scoreOf(untold, {}).validation).toEqual(validation);
    const told = scoreOf(untold, known);
    expect(told).toMatchObject({ validation: fallback.validation, notes: [expect.stringContaining("embedding")] });
    expect(scoreOf(untold, { ...known, scores: { death: 5 } }).risks).toEqual(told.risks);
    expect(scoreOf(heads, known, { age: 80 }).validation).toEqual(heads.heads[0].fallback.validation);
  });

  test("a condition of one sex gives the other no risk", async () => {
    const prostate = await fit(...cohortWith(200, (trait) => ({ 185: Number(trait > 0) })));
    expect(prostate.study.outcomes[0].leftOut.otherSex).toBe(100);
    expect(scoreOf(prostate.heads, { sex: "female" })).toMatchObject({ score: null, risks: [] });
  });
});
