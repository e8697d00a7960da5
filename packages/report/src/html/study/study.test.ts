import { simulateCohort } from "@sleepgate/heads";
import { applyHeads } from "@sleepgate/heads/apply";
import type { Finding } from "@sleepgate/heads/findings";
import Papa from "papaparse";
import { expect, test } from "vitest";
import { renderReport } from "../report.ts";
import { renderStudy, studyCsv } from "./page.ts";
import { fittedStudy, ODD_NAME } from "./study.fixture.ts";

const { study, curves, heads } = await fittedStudy();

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

test("the page describes the cohort, repeats the reading, and marks what could mislead", () => {
  const page = renderStudy("fit", study, curves);
  const [death] = study.outcomes;
  for (const text of [
    "Age, years",
    "Left out, with no row in the table",
    `Events: ${death.events}, in ${death.peopleWithEvent} people.`,
    "At risk in year",
    "own whisker",
    "Free of the event, % (not from 0)",
    `Sleepgate ${study.softwareVersion}`,
    "&quot;death_time&quot; is the time, in years",
    "Each site held out",
    "Heart alone",
  ]) {
    expect(page).toContain(text);
  }
  expect(curves[0].survival.map(({ atRisk }) => atRisk[0])).toEqual(curves[0].survival.map(({ nights }) => nights));
});

test("a risk of anything but death is said to ignore death, unless a competing event was named", () => {
  const pageOf = (finding: Finding) => renderStudy("fit", { ...study, outcomes: [finding] }, curves);
  const [death, , fall] = study.outcomes;
  expect(pageOf(death)).not.toContain("ignore death");
  expect(pageOf(fall)).toContain("ignore death");
  expect(pageOf({ ...fall, competingEvents: 12 })).not.toContain("ignore death");
  const [{ result }] = simulateCohort({ people: 1, seed: 2, width: 4 });
  expect(renderReport(applyHeads(result, heads))).toContain("<bdi>fall, lottery</bdi>. These risks ignore death");
});

test("a group that the model ranks higher has the lower survival curve", () => {
  const [lowest, , , highest] = curves[0].survival.map(({ points }) => points.find(([years]) => years >= 4)[1]);
  expect(highest).toBeLessThan(lowest - 0.2);
});
