import Papa from "papaparse";
import { expect, test } from "vitest";
import { renderStudy, studyCsv } from "./page.ts";
import { fittedStudy, ODD_NAME } from "./study.fixture.ts";

const { study, curves } = await fittedStudy();

test("the table has each outcome's figures, an empty cell and a note where there is none, and no formula", () => {
  const { data } = Papa.parse<Record<string, string>>(studyCsv(study), { header: true, skipEmptyLines: true });
  const [death, stroke] = data;
  expect(Number(death.value)).toBeCloseTo(study.outcomes[0].cIndex, 6);
  expect(Number(death.baseline_auroc_3y)).toBeCloseTo(study.outcomes[0].horizons[0].baselineAuroc, 6);
  expect(death).toMatchObject({ weights: "untrained", auroc_20y: "", note: "Year 20: It lies beyond the follow-up." });
  expect(stroke).toMatchObject({ value: "", note: expect.stringContaining("Too few events") });
  expect(data.at(-1).name).toBe(`'${ODD_NAME}`);
});

test("the page has every picture, marks the weights, and names no night", () => {
  const page = renderStudy("fit", study, curves);
  for (const text of [
    'class="forest"',
    "Kaplan-Meier",
    "Calibration at 3 years",
    "ROC at 3 years",
    "Untrained weights",
  ]) {
    expect(page).toContain(text);
  }
  expect(page).not.toMatch(/p0\d{3}|NaN|undefined|<img/);
});

test("a group that the model ranks higher has the lower survival curve", () => {
  const [lowest, , , highest] = curves[0].survival.map(({ points }) => points.find(([years]) => years >= 4)[1]);
  expect(highest).toBeLessThan(lowest - 0.2);
});
