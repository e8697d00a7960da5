// Covariates, sites, competing risks and another cohort, from a table to its figures, against R's survival package.
import { applyHeads } from "@sleepgate/heads/apply";
import { aalenJohansen, adjustedEffects, riskBy, standardDeviation, valueAt } from "@sleepgate/stats";
import { describe, expect, test } from "vitest";
import { evaluate, fit, nightOf, validate } from "../../packages/heads/src/cohort.fixture.ts";
import { askR, expectClose } from "./survival-peer.ts";

const ask = (...args: string[]) => askR("survival-study.R", ...args);
const sexOf = (male: number) => (male ? "male" : "female");

/** From R's columns to a row for each night. */
function rowsOf(columns: Record<string, number[]>) {
  return columns.time.map((_, row) => ({
    id: `n${row}`,
    ...Object.fromEntries(Object.entries(columns).map(([name, values]) => [name, values[row]])),
  })) as ({ id: string } & Record<string, never>)[];
}

describe.each(["lung", "colon"])("%s", (name) => {
  const r = ask(name);
  const rows = rowsOf(r.data);
  const nights = rows.map(({ id, age, male, score }) =>
    nightOf(id, { age, sex: sexOf(male), scores: { death: score } }),
  );
  const death = { name: "death", time: { column: "time", unit: "days" }, event: "event" } as const;
  async function findingWith(more: object) {
    const plan = { person: null, covariates: ["covariate"], outcomes: [death], ...more };
    return (await evaluate(nights, rows, { plan })).study.outcomes[0];
  }
  const logRatios = ({ hazardRatio, oddsRatio, ratioInterval }: Awaited<ReturnType<typeof findingWith>>) =>
    [hazardRatio ?? oddsRatio, ...ratioInterval].map(Math.log);

  test("the adjusted hazard ratio and its interval", async () => {
    expectClose(logRatios(await findingWith({})), r.plain);
  });

  test("the same within sites, and the C-index within them", async () => {
    const finding = await findingWith({ site: "site" });
    expectClose(logRatios(finding), r.stratified);
    expectClose([finding.cIndex], r.withinSites);
  });

  test("every coefficient's standard error, and the robust one for people with several rows", () => {
    const { time, event, site, score, age, male, covariate, person } = r.data;
    const columns = [score.map((value) => value / standardDeviation(score)), age, male, covariate];
    const target = { kind: "time-to-event", times: time, events: event, strata: site } as const;
    expectClose(
      adjustedEffects(columns, target).map(({ standardError }) => standardError),
      r.errors,
    );
    const [{ coefficient, interval }] = adjustedEffects(columns, target, person);
    expectClose([coefficient, ...interval], r.robust);
  });

  test("the interval is the robust one just where somebody has two nights", async () => {
    const finding = await findingWith({ site: "site", person: "person" });
    expectClose(logRatios(finding), name === "colon" ? r.robust : r.stratified);
  });

  test("the adjusted odds ratio and its interval", async () => {
    expectClose(logRatios(await findingWith({ site: "site", outcomes: [{ name: "death", column: "event" }] })), r.odds);
  });
});

describe("mgus2", () => {
  const r = ask("mgus2");

  test("Aalen-Johansen and its standard error", () => {
    const flags = (code: number) => r.data.ending.map((ending) => Number(ending === code));
    const followUp = { times: r.data.time, events: flags(1), competing: flags(2) };
    expectClose(
      r.months.map((months) => valueAt(aalenJohansen(followUp), months)),
      r.risks,
    );
    expectClose(
      r.months.map((months) => riskBy(followUp, months).standardError),
      r.errors,
    );
  });

  test("a head's observed and predicted risks are cumulative incidences", async () => {
    const rows = rowsOf(r.data);
    const nights = rows.map(({ id, age, male, mspike, hgb }) =>
      nightOf(id, { age, sex: sexOf(male), embedding: [mspike, hgb] }),
    );
    const event = { column: "ending", is: 1, competing: [2] };
    const plan = { outcomes: [{ name: "myeloma", time: { column: "time", unit: "months" as const }, event }] };
    const { study, heads } = await fit(nights, rows, { plan, horizons: [1, 5, 10, 20] });
    expectClose(
      study.outcomes[0].horizons.map(({ observedRisk }) => observedRisk),
      r.risks,
    );

    // A head keeps its hazards on a grid, where R has a step at each person's time.
    const { predicted } = ask("mgus2", String(heads.heads[0].penalty));
    const errors = nights.flatMap(({ result }, row) => {
      const risk = applyHeads(result, heads).heads[0].risks.find(({ years }) => years === 10);
      return risk ? Math.abs(risk.probability - predicted[row]) : [];
    });
    expect(errors.length).toBeGreaterThan(0.99 * nights.length);
    expect(Math.max(...errors)).toBeLessThan(0.002);
  });
});

test("a head fitted to rotterdam scores on gbsg as R's does", async () => {
  const cohortOf = (columns: Record<string, number[]>) => {
    const rows = rowsOf(columns);
    // Menopause stands in for the sex, and the tumour for the embedding.
    const nights = rows.map(({ id, age, meno, nodes, pgr, grade }) =>
      nightOf(id, { age, sex: sexOf(meno), embedding: [nodes, pgr, grade] }),
    );
    return [nights, rows.map(({ id, time, event }) => ({ id, rfs_time: time, rfs_event: event }))] as const;
  };
  const { first, second } = ask("gbsg");
  const choices = { timeUnit: "days" as const, horizons: [3] };
  const { heads } = await fit(...cohortOf(first), choices);
  const [finding] = (await validate(...cohortOf(second), heads, choices)).study.outcomes;

  const r = ask("gbsg", String(heads.heads[0].penalty));
  expect(finding.nights).toBe(686);
  expectClose([finding.cIndex], r.concordance);
  expectClose([finding.calibrationSlope, ...finding.calibrationSlopeInterval], r.slope);
  expectClose([finding.horizons[0].observedOverExpected], r.observedOverExpected);
  expectClose([finding.horizons[0].brier], r.brier);
});
