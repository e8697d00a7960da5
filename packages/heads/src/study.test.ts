// Covariates, sites, competing risks, other cohorts and many outcomes, on simulated cohorts whose answers are known.
import { type Random, seededRandom } from "@sleepgate/edf-core";
import { HeadsFile } from "@sleepgate/schemas";
import { mean } from "@sleepgate/stats";
import { describe, expect, test } from "vitest";
import { applyHeads } from "./apply/apply.ts";
import { evaluate, fit, nightOf, type Row, validate } from "./cohort.fixture.ts";
import { manyOutcomes } from "./many-outcomes.fixture.ts";
import { simulateCohort } from "./synthetic.ts";

type Made = Parameters<typeof nightOf>[1] & { row: Row };

function simulate(count: number, make: (random: Random, index: number) => Made, seed = 1) {
  const random = seededRandom(seed);
  const made = Array.from({ length: count }, (_, index) => make(random, index));
  const person = () =>
    ({ age: Math.round(60 + 10 * random.noise()), sex: random.uniform() < 0.5 ? "male" : "female" }) as const;
  const nights = made.map(({ row, ...facts }, index) => nightOf(`n${index}`, { ...person(), ...facts }));
  return [nights, made.map(({ row }, index) => ({ id: `n${index}`, ...row }))] as const;
}

const yearsUntil = (random: Random, hazard: number) => 0.001 - Math.log(1 - random.uniform()) / hazard;
function followed(name: string, random: Random, hazard: number): Row {
  const years = yearsUntil(random, hazard);
  return { [`${name}_time`]: Math.min(years, 8), [`${name}_event`]: Number(years < 8) };
}

describe("covariates", async () => {
  // The night shows the weight and nothing else, and the weight drives the outcome.
  const cohort = simulate(600, (random, index) => {
    const weight = random.noise();
    const row = { bmi: index < 5 ? "" : 27 + 4 * weight, smoking: ["never", "former", "current"][index % 3] };
    const shown = weight + random.noise() / 2;
    return {
      embedding: [shown],
      scores: { death: shown },
      row: { ...row, ...followed("death", random, 0.08 * Math.exp(weight)) },
    };
  });
  const plan = { covariates: ["bmi", "smoking"] };
  const { study, heads } = await fit(...cohort, { plan });

  test("a gain that they explain is gone, in a fit and for the model's own score", async () => {
    const [plain] = (await evaluate(...cohort, { outcome: ["death"] })).study.outcomes;
    expect(plain.gainInterval[0]).toBeGreaterThan(0.1);
    expect(plain.ratioInterval[0]).toBeGreaterThan(1.8);
    const [adjusted] = (await evaluate(...cohort, { plan })).study.outcomes;
    for (const { gainInterval, baselineCIndex } of [adjusted.combined, study.outcomes[0]]) {
      expect(baselineCIndex).toBeGreaterThan(0.7);
      expect(gainInterval[0]).toBeLessThan(0);
    }
    expect(adjusted.ratioInterval[0]).toBeLessThan(1);
    expect(adjusted.leftOut.missingCovariate).toBe(5);
  });

  test("a head reads them, gives nothing without them, and is in a file that the last release refuses", () => {
    const scoreWith = (covariates = {}) => applyHeads(cohort[0][9].result, heads, { covariates }).heads[0];
    const riskAt = (bmi: number) => scoreWith({ bmi, smoking: "Never" }).risks[1].probability;
    expect(riskAt(33)).toBeGreaterThan(3 * riskAt(23));
    expect(scoreWith({ smoking: "never" })).toMatchObject({
      score: null,
      notes: [expect.stringContaining("value for bmi")],
    });
    expect(scoreWith({ bmi: 27, smoking: "pipe" }).score).toBeNull();
    expect(scoreWith({ bmi: 999, smoking: "never" }).risks).toEqual([]);
    expect(HeadsFile.parse(heads).version).toBe(2);
  });

  test("one may be a measure of ours, which a column of the same name comes before", async () => {
    const [nights, rows] = cohort;
    const measured = nights.map((night, index) => ({ ...night, measures: { ahi: index % 50, bmi: 1 } }));
    const { reading } = (await evaluate(measured, rows, { plan: { covariates: ["ahi", "bmi"] } })).study;
    expect(reading.covariates).toEqual([{ measure: "ahi" }, { column: "bmi" }]);
  });
});

describe("sites", () => {
  const cohortWith = (effect: number) =>
    simulate(600, (random, index) => {
      const site = index % 3;
      const trait = random.noise();
      const level = site + effect * trait;
      const row = {
        centre: `C${site}`,
        ...followed("x", random, 0.03 * Math.exp(level)),
        yes: Number(level + random.noise() > 1.5),
        amount: level + random.noise(),
      };
      return { embedding: [site + random.noise() / 10, site + trait], row };
    });
  const plan = { site: "centre" };

  test("an embedding that holds nothing but the site gains only until the site is named", async () => {
    const gains = async (choices: object) =>
      (await fit(...cohortWith(0), choices)).study.outcomes.map(({ gainInterval }) => gainInterval[0] > 0);
    expect(await gains({})).toEqual([true, true, true]);
    expect(await gains({ plan })).toEqual([false, false, false]);
  });

  test("a real gain holds within the sites and at each that is held out, and the risks are right on average", async () => {
    const { outcomes } = (await fit(...cohortWith(1), { plan })).study;
    for (const { gainInterval, heldOutSites, sites } of outcomes) {
      expect(sites.map(({ site }) => site)).toEqual(["C0", "C1", "C2"]);
      expect(Math.min(gainInterval[0], heldOutSites.gainInterval[0], sites[2].gainInterval[0])).toBeGreaterThan(0.05);
    }
    expect(outcomes[1].observedOverExpected).toBeCloseTo(1, 1);
  });
});

test("with a competing risk, observed and predicted risks are the true cumulative incidence", async () => {
  const cohort = simulate(3000, (random) => {
    const times = [8, yearsUntil(random, 0.1), yearsUntil(random, 0.2)];
    return { embedding: [random.noise()], row: { t: Math.min(...times), e: times.indexOf(Math.min(...times)) } };
  });
  const risksWith = async (codes: object) => {
    const plan = { outcomes: [{ name: "stroke", time: "t", event: { column: "e", is: 1, ...codes } }] };
    const { study, heads } = await fit(...cohort, { plan, horizons: [6] });
    const [{ observedRisk, predictedRisk }] = study.outcomes[0].horizons;
    const applied = cohort[0]
      .slice(0, 200)
      .map(({ result }) => applyHeads(result, heads).heads[0].risks[0].probability);
    return [observedRisk, predictedRisk, mean(applied)];
  };
  for (const risk of await risksWith({ competing: [2] }))
    expect(Math.abs(risk - (1 - Math.exp(-1.8)) / 3)).toBeLessThan(0.02);
  for (const risk of await risksWith({})) expect(Math.abs(risk - (1 - Math.exp(-0.6)))).toBeLessThan(0.03);
});

describe("another cohort", async () => {
  const cohortWith = (seed: number, rate: number, effect: number) =>
    simulate(
      1500,
      (random) => {
        const embedding = Array.from({ length: 16 }, () => random.noise());
        return { embedding, row: followed("x", random, rate * Math.exp(effect * embedding[0])) };
      },
      seed,
    );
  const { heads } = await fit(...cohortWith(1, 0.05, 1), { horizons: [3] });
  const findingIn = async (rate: number, effect: number) =>
    (await validate(...cohortWith(2, rate, effect), heads, { horizons: [3] })).study.outcomes[0];

  test("that is like the first is well calibrated, and one that is not shows how", async () => {
    const alike = await findingIn(0.05, 1);
    expect(Math.abs(alike.calibrationSlope - 1)).toBeLessThan(0.15);
    expect(Math.abs(alike.horizons[0].observedOverExpected - 1)).toBeLessThan(0.15);
    const other = await findingIn(0.15, 0.5);
    expect(other.calibrationSlopeInterval[1]).toBeLessThan(0.7);
    expect(other.horizons[0].observedOverExpectedInterval[0]).toBeGreaterThan(1.5);
    expect(other.horizons[0].brier).toBeGreaterThan(alike.horizons[0].brier);
  });

  test("is told from the head's own", async () => {
    const codesIn = async (seed: number) =>
      (await validate(...cohortWith(seed, 0.05, 1), heads, { horizons: [] })).study.warnings.map(({ code }) => code);
    expect(await codesIn(1)).toContain("own-cohort");
    expect(await codesIn(2)).not.toContain("own-cohort");
  });

  test("whose events the head orders perfectly has no ratio and no slope, and is told why", async () => {
    const ordered = simulate(200, (random) => {
      const embedding = new Array(16).fill(0).with(0, random.noise());
      return { age: null, sex: null, embedding, row: { x_time: Math.exp(-embedding[0]), x_event: 1 } };
    });
    const { outcomes, warnings } = (await validate(...ordered, heads, { horizons: [3] })).study;
    expect(outcomes).toMatchObject([{ cIndex: 1, calibrationSlope: null }]);
    expect(warnings).toContainEqual({ code: "no-effect", message: expect.stringContaining("no calibration slope") });
  });

  test("with no outcome of a head's name is refused", async () => {
    const unrelated = simulate(30, (_, index) => ({ row: { y: index % 2 } }));
    await expect(validate(...unrelated, heads)).rejects.toThrow("Call them as the heads are: x");
  });

  test("gets no probability if its nights are shifted, by a file of the last release too", () => {
    const older = { ...heads, heads: heads.heads.map(({ reach, ...head }) => head) };
    const [nights] = cohortWith(3, 0.05, 1);
    const shareWithRisk = (file: HeadsFile, shift: number) =>
      mean(
        nights.map(({ result }) => {
          const nightEmbedding = result.nightEmbedding.map((value) => value + shift);
          return applyHeads({ ...result, nightEmbedding }, file).heads[0].risks.length;
        }),
      );
    for (const file of [heads, older]) {
      expect(shareWithRisk(file, 0)).toBe(1);
      expect(shareWithRisk(file, 2.5)).toBeLessThan(0.15);
    }
    const { result } = nightOf("odd", { embedding: new Array(16).fill(0).with(0, 9) });
    expect(applyHeads(result, heads).heads[0].risks).toEqual([]);
  });
});

test("of many outcomes, those with a planted gain are found, and p agrees with the gain's interval", async () => {
  const isPlanted = (outcome: number) => outcome % 2 === 0;
  const cohort = manyOutcomes({ count: 60, seed: 1, ageEffect: 0, ownEffect: (outcome) => Number(isPlanted(outcome)) });
  const { outcomes } = (await evaluate(...cohort, { horizons: [] })).study;
  const found = [...outcomes.keys()].filter((outcome) => outcomes[outcome].q < 0.05);
  expect(found.filter(isPlanted).length).toBeGreaterThan(27);
  expect(found.filter((outcome) => !isPlanted(outcome)).length).toBeLessThan(3);
  expect(outcomes.map(({ p }) => p < 0.05)).toEqual(outcomes.map(({ gainInterval }) => gainInterval[0] > 0));
});

test("each outcome is carried by the modality that it was planted in, and by no other", async () => {
  const nights = [...simulateCohort({ people: 600, seed: 1, width: 4 })].map((night) => ({ ...night, path: night.id }));
  for (const { result } of nights) delete result.modalityEmbeddings.BAS;
  const rows = nights.map(({ row }) => row);
  const { study } = await fit(nights, rows, { outcome: ["fall", "sleepy"], byModality: true });
  const carriers = study.outcomes.map(({ modalities }) => modalities.filter(({ p }) => p !== null && p < 0.05));
  expect(carriers).toMatchObject([[{ modality: "EMG" }], [{ modality: "RESP" }]]);
  expect(study.outcomes[0].modalities[0]).toMatchObject({ nights: 0, reason: "No night has its signals." });
});
