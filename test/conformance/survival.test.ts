// The statistics against R's survival package, glm and lm, on that package's own real data sets.
import { applyHeads } from "@sleepgate/heads/apply";
import {
  binaryClasses,
  breslowHazard,
  classesAtHorizon,
  concordance,
  fitRegression,
  kaplanMeier,
  roc,
  rSquared,
  valueAt,
} from "@sleepgate/stats";
import { beforeAll, describe, test } from "vitest";
import { evaluate, fit, nightOf } from "../../packages/heads/src/cohort.fixture.ts";
import { askR, expectClose } from "./survival-peer.ts";

describe.each(["lung", "veteran", "ovarian", "pbc", "flchain", "rotterdam", "colonYearly"])("%s", (name) => {
  let r: Record<string, number[]> & { times: number[]; events: number[]; columns: number[][] };
  beforeAll(() => {
    r = askR("survival.R", name);
  });
  const target = () => ({ kind: "time-to-event", times: r.times, events: r.events }) as const;
  const scoresOf = ({ intercept, coefficients }) =>
    r.times.map((_, row) => coefficients.reduce((sum, value, i) => sum + value * r.columns[i][row], intercept));
  const coxScores = () => scoresOf(fitRegression(r.columns, target()));

  test("Cox's coefficients, with and without a ridge", () => {
    expectClose(fitRegression(r.columns, target()).coefficients, r.cox);
    const penalties = r.columns.map(() => 50);
    expectClose(fitRegression(r.columns, target(), penalties).coefficients, r.ridge);
  });

  test("the baseline hazard, under both rules for ties", () => {
    const at = (curve) => r.hazardTimes.map((time) => valueAt(curve, time));
    expectClose(at(breslowHazard(r, coxScores())), r.hazard);
    expectClose(at(breslowHazard(r, coxScores(), "breslow")), r.plainHazard);
  });

  test("Harrell's C, also with tied scores", () => {
    expectClose([concordance(r, coxScores())], r.concordance);
    expectClose([concordance(r, r.coarse)], r.coarseConcordance);
  });

  test("Kaplan-Meier", () => {
    const curve = kaplanMeier(r);
    expectClose(
      r.survivalTimes.map((time) => valueAt(curve, time)),
      r.survival,
    );
  });

  test("AUROC, plain and at a horizon", () => {
    expectClose([roc(binaryClasses(r.events), r.coarse).area], r.auroc);
    expectClose([roc(classesAtHorizon(r, 365.25), r.coarse).area], r.aurocAtOneYear);
  });

  test("the logistic fit", () => {
    const { intercept, coefficients } = fitRegression(r.columns, { kind: "binary", events: r.events });
    expectClose([intercept, ...coefficients], r.logistic);
  });

  test("least squares", () => {
    const fitted = fitRegression(r.columns, { kind: "continuous", values: r.times });
    expectClose([fitted.intercept, ...fitted.coefficients], r.linear);
    expectClose([rSquared(r.times, scoresOf(fitted))], r.rSquared);
  });
});

test.each(["rotterdam", "colonYearly"])("from a table of %s to its C-index and each person's risk", async (name) => {
  const r = askR("survival.R", name);
  // The second input has two values, and stands in for the sex. Those after it stand in for the embedding.
  const [ages, sexes, ...others] = r.columns;
  const nights = r.times.map((_, row) =>
    nightOf(`n${row}`, {
      age: ages[row],
      sex: sexes[row] ? "male" : "female",
      embedding: others.map((column) => column[row]),
      scores: { death: r.coarse[row] },
    }),
  );
  const rowsFor = (outcome: string) =>
    nights.map(({ id }, row) => ({ id, [`${outcome}_time`]: r.times[row], [`${outcome}_event`]: r.events[row] }));

  const [death] = (await evaluate(nights, rowsFor("death"), { timeUnit: "days" })).study.outcomes;
  expectClose([death.cIndex, death.horizons[0].auroc], [...r.coarseConcordance, ...r.aurocAtOneYear]);

  const { heads } = await fit(nights, rowsFor("other"), { timeUnit: "days", horizons: [3] });
  const risks = nights.map(({ result }) => applyHeads(result, heads).heads[0].risks[0].probability);
  expectClose(risks, askR("survival.R", name, String(heads.heads[0].penalty)));
});
