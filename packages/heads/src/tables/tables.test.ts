import { describe, expect, test } from "vitest";
import { sheetDataOf, workbookOf } from "../../../tables/src/workbook.fixture.ts";
import { cohortOf, nightOf, tableOf } from "../cohort.fixture.ts";
import { type Cohort, joinCohort } from "../cohort.ts";
import { gatherNights } from "../nights.ts";
import { settingsOf } from "../options.ts";
import { sampleOf } from "../sample.ts";

const scores = {
  "008:Intestinal infection": 0,
  "185:Cancer of prostate": 0,
  "428.2:Heart failure": 0,
  death: 0,
  "Heart Failure": 0,
};
const nights = ["a", "b", "c", "d"].map((id) => nightOf(id, { scores }));

/** Each outcome's columns as plain arrays, by its name. */
function outcomesOf({ outcomes }: Cohort) {
  const plain = (_: string, value: unknown) => (value instanceof Float64Array ? [...value] : value);
  return Object.fromEntries(outcomes.map(({ name, read }) => [name, JSON.parse(JSON.stringify(read().target, plain))]));
}
const read = async (table: string, choices = {}) => outcomesOf(await cohortOf(nights, table, choices));
const codesOf = ({ warnings }: Cohort) => warnings.map(({ code }) => code);

describe("one table", () => {
  test("a pair is time-to-event, two values are binary, and other numbers are continuous", async () => {
    const cohort = await cohortOf(
      nights,
      `id,age,sex,death_time,death_event,smoker,arm,grade,bmi,remark
a,60,F,1.5,1,yes,placebo,1,21.5,slept badly
b,70,M,6,0,No,drug,2,NA,fine
c,,,,,,drug,2,30,came late
d,50,male,2,TRUE,y,,,28,`,
    );
    expect(outcomesOf(cohort)).toEqual({
      death: { kind: "time-to-event", times: [1.5, 6, null, 2], events: [1, 0, null, 1] },
      smoker: { kind: "binary", events: [1, 0, null, 1] },
      arm: { kind: "binary", events: [1, 0, 0, null] },
      grade: { kind: "binary", events: [0, 1, 1, null] },
      bmi: { kind: "continuous", values: [21.5, null, 30, 28] },
    });
    expect(cohort.summary).toMatchObject({ missingAge: 1, missingSex: 1 });
    expect(codesOf(cohort)).toContain("unused-column");
  });

  test.each([
    ["semicolons and decimal commas", "id;x_time;x_event\na;1,5;1\nb;12;0"],
    [
      "a title, a mark, CRLF and empty rows",
      "\uFEFFStudy outcomes\r\n\r\nID\tx time\tX Event\r\na\t1.5\t1\r\n\t\t\r\nb\t12\t0\r\n",
    ],
    ["pandas' row numbers and floats", ",id,x_event,x_time\n0,A.edf,1.0,1.5\n1,/nights/b.edf,0.0,12.0"],
    ["its unit in the heading", "id,x_time (months),x_event\na,18,yes\nb,144,no"],
    ["days with thousands marked", 'id,x_time_days,x_event\na,547.875,1\nb,"4,383.0",0'],
  ])("it is read with %s", async (_, table) => {
    expect(await read(table)).toEqual({ x: { kind: "time-to-event", times: [1.5, 12], events: [1, 0] } });
  });

  test.each([
    ["id,x_time,x_event\na,1,1\nb,2,2", 'Line 3 has "2" under "x_event"'],
    ["id,x_time,x_event\na,2020-03-01,1\nb,2,0", 'Line 2 has "2020-03-01" under "x_time"'],
    ["id,x_time,x_event\na,900,1\nb,2,0", "--time-unit"],
    ["id,x\na,1\nb,2\nc,3\nd,<5", 'Line 5 has "<5"'],
    ["id,x\na,1\na,2", "Lines 2 and 3 name the same night"],
    ["id,x,x\na,1,1", "name the same outcome"],
    ["id,x\nz,1", 'No row\'s "id" names any of the nights'],
    ["id,age\na,50", "holds no outcome"],
    ["id,x", "no rows"],
    ["", "No header"],
  ])("%j is refused", async (table, message) => {
    await expect(read(table)).rejects.toThrow(message);
  });

  test("it is found on any sheet of a workbook", async () => {
    const bytes = workbookOf(sheetDataOf("Read me first"), sheetDataOf("id\tx_time\tx_event\na\t1.5\t1\nb\t12\t0"));
    const cohort = await joinCohort(
      await gatherNights(nights),
      { outcomes: { name: "x.xlsx", bytes } },
      settingsOf({}),
    );
    expect(outcomesOf(cohort)).toEqual({ x: { kind: "time-to-event", times: [1.5, 12], events: [1, 0] } });
  });

  test("outcomes are picked by any of their names", async () => {
    const table = "id,8.0_time,8.0_event,death,other\na,1,1,1,1";
    expect(Object.keys(await read(table, { outcome: ["intestinal infection", "Death"] }))).toEqual(["8.0", "death"]);
    expect(Object.keys(await read(table, { outcome: ["008,other"] }))).toEqual(["8.0", "other"]);
    await expect(read(table, { outcome: ["gout"] })).rejects.toThrow("Choose among 8.0, death, other");
  });
});

test("upstream's pair of tables is in days, whatever the order of their rows and columns", async () => {
  const wide = {
    events: tableOf("is_event.csv", "Study ID,8.0,428.2,Heart Failure,9.0\na,1,0,0,0\nb,0,1,1,0"),
    times: tableOf("time_to_event.csv", "Study ID,Heart Failure,428.2,8\nb,730.5,730.5,1461\na,1461,1461,365.25"),
  };
  const cohort = await joinCohort(await gatherNights(nights), { wide }, settingsOf({}));
  expect(outcomesOf(cohort)["008"]).toEqual({ kind: "time-to-event", times: [1, 4], events: [1, 0] });
  expect(cohort.outcomes.map(({ name }) => cohort.conditionOf(name)?.index)).toEqual([0, 2, 4]);
  expect(codesOf(cohort)).toContain("unused-column");
});

describe("matching", () => {
  test("what did not match is listed", async () => {
    const { summary } = await cohortOf(nights, "id,x\na,1\nzz,0\nc,1");
    expect(summary.unmatchedNights).toEqual(["b", "d"]);
    expect(summary.unmatchedRows).toEqual([{ table: "outcomes.csv", line: 3, id: "zz" }]);
  });

  test("two recordings of one name are told apart by their results folders", async () => {
    const namesakes = [nightOf("night", { path: "/x/night.edf" }), nightOf("night-2", { path: "/y/night.edf" })];
    expect(outcomesOf(await cohortOf(namesakes, "id,x\nnight-2,0\nnight,1")).x.events).toEqual([1, 0]);
  });

  test("nights are one person's by the column, by sharing a row, and by being the same recording", async () => {
    const copy = { ...nights[0], id: "copy", path: "/copy.edf" };
    const all = [...nights, copy, nightOf("e-visit1"), nightOf("e-visit2")];
    const { people } = await cohortOf(all, "id,person,x\na,1,1\nb,P2,1\nc,p2,1\nd,,1\ncopy,3,1\ne,,1");
    expect([...people]).toEqual([0, 1, 1, 3, 0, 5, 5]);
  });

  test("nights are one person's if a table of nights said so", async () => {
    const named = nights.map((night, index) => ({ ...night, columns: { person: `P${index % 2}` } }));
    expect([...(await cohortOf(named, "id,x\na,1\nb,1\nc,0\nd,0")).people]).toEqual([0, 1, 0, 1]);
  });

  test("a table's age is taken before the result's, and the model's not knowing it is reported", async () => {
    const two = [nightOf("a", { scores, age: 40, sex: "male" }), nightOf("b", { scores })];
    const cohort = await cohortOf(two, "id,age,death\na,,1\nb,70,0");
    expect([...cohort.known[0]]).toEqual([40, 70]);
    expect(codesOf(cohort)).toContain("scored-without-demographics");
  });

  test("results of two models are refused", async () => {
    await expect(gatherNights([nights[0], nightOf("b", { modelId: "two" })])).rejects.toThrow("different models");
  });
});

test("each night that an outcome cannot use is counted by its cause", async () => {
  const seven = [..."abcdefg"].map((id) => nightOf(id, { scores }));
  const cohort = await cohortOf(
    seven,
    "id,sex,185_time,185_event\na,m,0,1\nb,m,-2,1\nc,m,0,0\nd,m,,1\ne,m,3,\nf,f,3,0\ng,m,3,1",
  );
  const sample = sampleOf(cohort, cohort.outcomes[0].read());
  expect(sample.leftOut).toEqual({ prevalent: 2, noFollowUp: 1, missing: 2, otherSex: 1 });
  expect(sample.nights.map(({ id }) => id)).toEqual(["g"]);
});
