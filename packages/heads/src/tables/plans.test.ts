// Tables as cohorts keep them: read rightly with a plan, and refused without one where they could mean something else.
import { describe, expect, test } from "vitest";
import { cohortOf, evaluate, nightOf, type Row } from "../cohort.fixture.ts";
import { describeOutcome, describePlan } from "../plan/describe.ts";
import { draftPlan } from "../plan/draft.ts";
import { parsePlan } from "../plan/plan.ts";

const DAY_MILLISECONDS = 86_400_000;
const PEOPLE = Array.from({ length: 40 }, (_, index) => {
  const days = 200 + 73 * index;
  const start = Date.UTC(2010, 0, 1 + 9 * index);
  return { index, id: `sub-${index + 1}`, days, years: days / 365.25, died: index % 5 < 3 ? 1 : 0, start };
});
type Person = (typeof PEOPLE)[number];
const nights = PEOPLE.map(({ id }) => nightOf(id));

const tableWith = (cells: (person: Person) => Row) => PEOPLE.map((person) => ({ id: person.id, ...cells(person) }));
const iso = (milliseconds: number) => new Date(milliseconds).toISOString().slice(0, 10);
const endOf = ({ start, days }: Person) => start + days * DAY_MILLISECONDS;
const datesIn = (spell: (iso: string) => string | number) =>
  tableWith((person) => ({
    psg_date: spell(iso(person.start)),
    death_date: person.died ? spell(iso(endOf(person))) : "",
    last_contact: person.died ? "" : spell(iso(endOf(person))),
  }));
const DATED = { name: "death", start: "psg_date", on: "death_date", lastSeen: "last_contact" };

async function targetOf(rows: Row[], plan?: object) {
  const { outcomes } = await cohortOf(nights, rows, { plan });
  expect(outcomes).toHaveLength(1);
  return JSON.parse(
    JSON.stringify(outcomes[0].read().target, (_, value) =>
      ArrayBuffer.isView(value) ? [...(value as never)] : value,
    ),
  );
}
const TRUTH = {
  kind: "time-to-event",
  times: PEOPLE.map(({ years }) => expect.closeTo(years, 9)),
  events: PEOPLE.map(({ died }) => died),
};
const study = (rows: Row[], plan?: object) => evaluate(nights, rows, { plan });
const warningsOf = async (rows: Row[], plan?: object) =>
  (await study(rows, plan)).study.warnings.map(({ code }) => code);

describe("with no plan", () => {
  test.each([
    ["death_time (mo)", 12],
    ["death_time_mths", 12],
    ["Death time [Monate]", 12],
    ["death_time (d)", 365.25],
    ["death_time (days since PSG)", 365.25],
    ["death_time_in_wks", 365.25 / 7],
    ["death_time (yrs)", 1],
  ])("the unit of %s is understood", async (heading, perYear) => {
    expect(await targetOf(tableWith(({ years, died }) => ({ [heading]: years * perYear, death_event: died })))).toEqual(
      TRUTH,
    );
  });

  test("ages in months are read as such, and the reading says so", async () => {
    const rows = tableWith(({ index, died }) => ({ "age (months)": 12 * (index + 1), died }));
    const { study: found } = await study(rows);
    expect(describePlan(found.reading)).toContainEqual(["Age", '"age (months)", in months']);
    expect(found.cohort.characteristics[0]).toMatchObject({ name: "Age, years", quartiles: [10.75, 20.5, 30.25] });
  });

  test("nights whose rows share an id and differ in their visit are one person's", async () => {
    const visits = PEOPLE.map(({ index, died }) => ({ id: `P${100 + (index >> 1)}`, visit: 1 + (index % 2), died }));
    const { study: found } = await evaluate(
      visits.map(({ id, visit }) => nightOf(`${id}_visit${visit}`)),
      visits,
    );
    expect([found.reading.person, found.outcomes]).toMatchObject(["id", [{ nights: 40, people: 20 }]]);
  });

  test("of a column of ages for each visit, the nights' own is read, and no other's", async () => {
    const seconds = PEOPLE.map(({ index }) => nightOf(`shhs2-${200_001 + index}`));
    const rows = PEOPLE.map(({ index, died }) => ({ nsrrid: 200_001 + index, age_s1: 50, age_s2: 55, died }));
    expect((await cohortOf(seconds, rows)).reading.age).toBe("age_s2");
    const { reading, warnings } = await cohortOf(
      seconds,
      rows.map(({ age_s2, ...others }) => others),
    );
    expect(reading.age).toBeNull();
    expect(warnings.map(({ code }) => code)).toContain("other-visit-age");
  });

  test("a unit in the outcome's own name is not its time's", async () => {
    expect(await targetOf(tableWith(({ years, died }) => ({ "30_day_time": years, "30_day_event": died })))).toEqual(
      TRUTH,
    );
  });

  test("a row number beside the real id joins nobody, and is no outcome", async () => {
    const rows = PEOPLE.map(({ id, index, years, died }) => ({
      record_id: 40 - index,
      subject_id: id,
      death_time: years,
      death_event: died,
    }));
    expect(await targetOf(rows)).toEqual(TRUTH);
    expect(await warningsOf(rows)).toContain("id-column");
    expect(await warningsOf(rows.map(({ subject_id, ...others }) => others))).toContain("matched-by-number");
  });

  test.each<[string, (person: Person) => Row]>([
    [
      '"death_time (m)". Its unit is not understood',
      ({ years, died }) => ({ "death_time (m)": years, death_event: died }),
    ],
    ["too long to be years", ({ years, died }) => ({ death_time: 12 * years, death_event: died })],
    [
      "16 of the 16 nights with no event have no time",
      ({ years, died }) => ({ x_time: died ? years : "", x_event: died }),
    ],
    ["Nobody there is censored", ({ years, died }) => ({ x_time: years, x_event: died || "" })],
    [
      "16 nights with no event have a time of 0 or less",
      ({ years, died }) => ({ x_time: died ? years : -1, x_event: died }),
    ],
    ["and 16 are blank", ({ years, died }) => ({ x_time: died ? years : "", x_event: died || "" })],
    ["not clear which value", ({ years, died }) => ({ x_time: years, "x_event (0 = dead)": 1 - died })],
    ['(100 days)". Its unit', ({ days, died }) => ({ "x_time (100 days)": days / 100, x_event: died })],
    ['"AVAL" and "CNSR"', ({ days, died }) => ({ AVAL: days, CNSR: 1 - died })],
    ['"time" and "status"', ({ years, died }) => ({ time: years, status: died + 1 })],
    ['"futime" and "fustat"', ({ days, died }) => ({ futime: days, fustat: died })],
    ['"os_months" and "os_status"', ({ years, died }) => ({ os_months: 12 * years, os_status: died })],
    ['"days_to_stroke" and "stroke"', ({ days, died }) => ({ days_to_stroke: days, stroke: died })],
    ['"death_time_hrs" and "death_event"', ({ years, died }) => ({ death_time_hrs: years, death_event: died })],
    ['"death_time" and "death"', ({ years, died }) => ({ death_time: years, death: died })],
    ['"censdate" and "vital"', ({ days, died }) => ({ censdate: days, vital: 1 - died })],
    [
      '"visit_date", "end_date" hold dates',
      (person) => ({ visit_date: iso(person.start), end_date: iso(endOf(person)), dead: person.died }),
    ],
    ["For dates, give a plan", (person) => ({ x_time: iso(endOf(person)), x_event: person.died })],
    ['"999" under "memory"', ({ index }) => ({ memory: index < 4 ? 999 : 20 + (index % 11) })],
    ['"99" under "memory"', ({ index }) => ({ memory: index < 1 ? 99 : 20 + (index % 11) })],
    ['"888.8" under "memory"', ({ index }) => ({ memory: index < 1 ? 888.8 : 20 + (index % 11) })],
    ['"-1000" under "memory"', ({ index }) => ({ memory: index < 2 ? -1000 : 20 + (index % 11) })],
    ['"1234" under "memory"', ({ index }) => ({ memory: index < 2 ? 1234 : 20 + (index % 11) })],
    ['"TIMEDTH" and "DEATH"', ({ days, died }) => ({ TIMEDTH: days, DEATH: died })],
    ['"ttstroke" and "stroke"', ({ years, died }) => ({ ttstroke: years, stroke: died })],
    ['"person_years" and "cvd"', ({ years, died }) => ({ person_years: years, cvd: died })],
    ['"pyears" and "died"', ({ years, died }) => ({ pyears: years, died })],
    ['"Zeit" and "Ereignis"', ({ years, died }) => ({ Zeit: years, Ereignis: died })],
    ['"days_to_death" looks like the time', ({ days, died }) => ({ days_to_death: died ? days : "" })],
    ['"age_at_death" looks like the age', ({ years, died }) => ({ age_at_death: died ? 50 + years : "" })],
    ['"age_at_exit" and "died"', ({ years, died }) => ({ age: 50, age_at_exit: 50 + years, died })],
    ['"year_last_seen" and "status"', ({ index, died }) => ({ year_last_seen: 2011 + (index % 9), status: died })],
    ['need a plan\'s "since"', ({ index, died }) => ({ x_time: 2011 + (index % 9), x_event: died })],
    ["or a thousands mark", ({ index, died }) => ({ x_time_months: index ? index : '"1,100"', x_event: died })],
    ['"9,999" under "memory"', ({ index }) => ({ memory: index < 4 ? '"9,999"' : 20 + (index % 11) })],
    ['"-9" under "ahi"', ({ index }) => ({ ahi: index < 2 ? -9 : 2 * index })],
    ['"9" under "smoker"', ({ index }) => ({ smoker: index < 3 ? 9 : index % 2 })],
    ['"999" under "x_time_days"', ({ index, days, died }) => ({ x_time_days: index < 6 ? 999 : days, x_event: died })],
  ])("it stops, and says: %s", async (message, cells) => {
    await expect(study(tableWith(cells))).rejects.toThrow(message);
  });

  test.each<[string, (person: Person) => Row]>([
    ["a saturation of 99", ({ index }) => ({ spo2: 90 + (index % 10) })],
    ["one extreme value", ({ index }) => ({ crp: index < 1 ? 240 : 1 + (index % 11) })],
    ["a floor of 0", ({ index }) => ({ dose: index < 9 ? 0 : 500 + index })],
    ["a time to sleep", ({ index }) => ({ time_to_sleep: index < 1 ? "" : 10 + index })],
    ["a brain age", ({ index, died }) => ({ brain_age: 40 + index, died })],
    ["an age at the menopause", ({ index, died }) => ({ age_at_menopause: 30 + index, died })],
    ["a mean among whole numbers", ({ index }) => ({ memory: index < 2 ? '"26,347"' : 20 + (index % 11) })],
    ["a score that runs up to 9", ({ index }) => ({ pain: index % 10 })],
    ["a change of -1 among others", ({ index }) => ({ change: (index % 9) - 3 })],
    ["a sleep time in German", ({ index, died }) => ({ Schlafzeit: 300 + index, Tod: died })],
    ["a sleep time beside a death", ({ index, died }) => ({ sleep_time: 300 + index, death: died })],
    [
      "a heading that explains the usual codes",
      ({ years, died }) => ({ x_time: years, "x_event (1=dead 0=alive)": died }),
    ],
    ["one survivor with no time", ({ index, years, died }) => ({ x_time: index === 3 ? "" : years, x_event: died })],
    [
      "dates beside the times",
      (person) => ({
        psg_date: iso(person.start),
        end_date: iso(endOf(person)),
        x_time: person.years,
        x_event: person.died,
      }),
    ],
  ])("%s is no reason to stop", async (_, cells) => {
    expect((await study(tableWith(cells))).study.outcomes[0].nights).toBeGreaterThanOrEqual(39);
  });

  test("class codes and a column that may be a person's id get a warning", async () => {
    const rows = tableWith(({ index }) => ({ cause: 1 + (index % 4), sleeper: `P${index >> 1}` }));
    expect(await warningsOf(rows)).toEqual(expect.arrayContaining(["class-codes", "id-column"]));
    const plan = { person: "sleeper", outcomes: [{ name: "cause", is: [3, 4] }] };
    const told = (await study(rows, plan)).study;
    expect(told.outcomes).toMatchObject([{ kind: "binary", events: 20, people: 20, peopleWithEvent: 10 }]);
    expect(told.warnings.map(({ code }) => code)).not.toContain("class-codes");
  });

  test("a status beside a time whose name is not known gets a warning, and other outcomes side by side do not", async () => {
    expect(await warningsOf(tableWith(({ years, died }) => ({ os: years, death: died })))).toContain("untimed-status");
    expect(await warningsOf(tableWith(({ years, died }) => ({ exit: years, event: died })))).toContain(
      "untimed-status",
    );
    const others = tableWith(({ index, died }) => ({ memory: index, sleepy: died }));
    expect(await warningsOf(others)).not.toContain("untimed-status");
  });

  test.each([
    [1, 2, 16, true],
    ["ill", "well", 16, true],
    [1, 0, 24, false],
    ["Checked", "Unchecked", 24, false],
    ["impaired", "normal", 24, false],
  ])("of %s and %s, the event is counted %i times, and that is a guess: %s", async (yes, no, events, isGuess) => {
    const { study: found } = await study(tableWith(({ died }) => ({ stroke: died ? yes : no })));
    const isWarned = found.warnings.some(({ code }) => code === "guessed-event");
    expect([found.outcomes[0].events, isWarned]).toEqual([events, isGuess]);
  });

  test("events with no time, and a table of only those who had one, get a warning", async () => {
    const undated = tableWith(({ index, years, died }) => ({ x_time: index % 5 ? years : "", x_event: died }));
    expect(await warningsOf(undated)).toContain("untimed-events");
    const onlyCases = tableWith(({ years, died }) => ({ x_time: died ? years : "", x_event: died || "" }));
    expect(await warningsOf(onlyCases, { missing: [] })).toContain("nobody-censored");
  });

  test("a table of more rows than a sheet has is refused", async () => {
    await expect(cohortOf(nights, `id,x\n${"a,1\n".repeat(2 ** 20 + 1)}`)).rejects.toThrow("more than 1,048,576 rows");
  });
});

describe("with a plan", () => {
  test("a unit that contradicts the heading is obeyed with a warning, and an outcome's column is no covariate", async () => {
    const rows = tableWith(({ days, died }) => ({ fu_years: days, died }));
    const plan = { outcomes: [{ name: "death", time: { column: "fu_years", unit: "days" }, event: "died" }] };
    expect(await targetOf(rows, plan)).toEqual(TRUTH);
    expect(await warningsOf(rows, plan)).toContain("other-unit");
    await expect(study(rows, { ...plan, covariates: ["died"] })).rejects.toThrow('"died" is part of the outcome');
  });

  test("whole ages are read, with a warning of the events in the night's own year", async () => {
    const rows = tableWith(({ years, died }) => ({ age_months: 600, exit: 50 + Math.floor(years), died }));
    const plan = { outcomes: [{ name: "death", time: { column: "exit", since: "age_months" }, event: "died" }] };
    expect(await targetOf(rows, plan)).toEqual({ ...TRUTH, times: PEOPLE.map(({ years }) => Math.floor(years)) });
    expect(await warningsOf(rows, plan)).toContain("same-year-events");
    expect(describeOutcome(parsePlan(plan).outcomes[0])).toContain('"exit" less "age_months" is the time, in years');
  });

  const timed = (event: object, time: object = {}) => ({
    outcomes: [{ name: "death", time: { column: "t", unit: "days", ...time }, event: { column: "e", ...event } }],
  });

  test.each<[string, (person: Person) => Row, object]>([
    ["0 for the dead", ({ days, died }) => ({ t: days, e: 1 - died }), timed({ is: 0 })],
    ["2.0 for the dead", ({ days, died }) => ({ T: days, E: `${died + 1}.0` }), timed({ is: 2 })],
    [
      "words, of which none is one",
      ({ days, died }) => ({ t: days, e: died ? "Cardiac" : "None" }),
      timed({ is: "cardiac" }),
    ],
    ["blanks for the living", ({ days, died }) => ({ t: days, e: died || "" }), timed({ is: 1, censored: "" })],
    [
      "the living's time in another column",
      ({ days, died }) => ({ t: died ? days : "", fu: died ? 9000 : days, e: died }),
      timed({}, { otherwise: "fu" }),
    ],
    [
      "only its name",
      ({ years, died }) => ({ death_time: years, death_event: died, other: 1 }),
      { outcomes: [{ name: "death" }] },
    ],
  ])("follow-up is read with %s", async (_, cells, plan) => {
    expect(await targetOf(tableWith(cells), plan)).toEqual(TRUTH);
  });

  test.each<[string, (iso: string) => string | number]>([
    ["ISO 8601", (date) => `${date} 00:00:00`],
    ["day first", (date) => date.split("-").reverse().join(".")],
    ["month first", (date) => date.replace(/\d\d(\d\d)-0?(\d+)-0?(\d+)/, "$2/$3/$1")],
    ["Stata's form", (date) => new Date(date).toUTCString().slice(5, 16).replaceAll(" ", "").toLowerCase()],
    ["eight digits", (date) => date.replaceAll("-", "")],
    ["a spreadsheet's count", (date) => 25_569 + Date.parse(date) / DAY_MILLISECONDS],
  ])("dates are read in %s", async (_, spell) => {
    expect(await targetOf(datesIn(spell), { outcomes: [DATED] })).toEqual(TRUTH);
  });

  test("dates that could have the day or the month first need the plan to say", async () => {
    const rows = tableWith(() => ({ psg_date: "01/02/2010", death_date: "01/03/2010", last_contact: "" }));
    await expect(targetOf(rows, { outcomes: [DATED] })).rejects.toThrow("dateOrder");
    const { times } = await targetOf(rows, { outcomes: [{ ...DATED, dateOrder: "mdy" }] });
    expect(times[0]).toBe(1 / 365.25);
  });

  test("of an event's date and a competing one's, the first ends the follow-up", async () => {
    const cells = [
      { stroke: "2001-01-01", death: "2002-01-01" },
      { stroke: "", death: "2002-01-01" },
      { stroke: "", death: "" },
    ];
    const rows = cells.map((dates, index) => ({
      id: PEOPLE[index].id,
      psg: "2000-01-01",
      ...dates,
      last: "2004-01-01",
    }));
    const outcomes = [{ name: "stroke", start: "psg", on: "stroke", competing: "death", lastSeen: "last" }];
    const { times, events, competing } = await targetOf(rows, { outcomes });
    expect([times.map(Math.round), events, competing]).toEqual([
      [1, 2, 4],
      [1, 0, 0],
      [0, 1, 0],
    ]);
  });

  test("codes for the sex and for missing values are taken, and an empty list says that a number is real", async () => {
    const rows = tableWith(({ index }) => ({
      yrs: index < 1 ? 999 : 50,
      g: 1 + (index % 2),
      memory: index < 4 ? 999 : index,
    }));
    const columns = { age: "yrs", sex: { column: "g", male: 1, female: 2 } };
    const cohort = await cohortOf(nights, rows, { plan: { ...columns, missing: [999] } });
    expect([cohort.sexes.slice(0, 2), cohort.summary.missingAge]).toEqual([["male", "female"], 1]);
    expect(draftPlan(cohort).plan.outcomes[0].found.leftOut.missing).toBe(4);
    const real = await study(rows, { missing: [], outcomes: [{ name: "memory" }] });
    expect(real.study.outcomes[0].nights).toBe(40);
  });

  test("a column that is made a covariate is no longer an outcome", async () => {
    const rows = tableWith(({ index, died }) => ({ bmi: 20 + index, died }));
    const { outcomes } = (await study(rows, { covariates: ["bmi"], outcomes: [{ name: "bmi" }, { name: "died" }] }))
      .study;
    expect(outcomes).toMatchObject([{ name: "died" }]);
  });

  test("a night is not given the follow-up of another visit, unless the plan says that it holds for any", async () => {
    const visits = [nightOf("shhs1-200001"), nightOf("shhs2-200001")];
    const table = "nsrrid,visitnumber,x\n200001,1,1";
    const strict = await cohortOf(visits, table);
    expect(strict.summary.unmatchedNights).toEqual(["shhs2-200001"]);
    expect(strict.warnings.map(({ code }) => code)).toContain("other-visit");
    expect((await cohortOf(visits, table, { plan: { visit: null } })).summary).toMatchObject({ nights: 2, people: 1 });
  });

  test.each<[string, object]>([
    ['names a column "days"', timed({}, { column: "days" })],
    ["No cell there has the plan's code for the event", timed({ is: "dead" })],
    ['has "2" under "e". List it', timed({ is: 1, censored: 0 })],
    ['covariate "bmi" is neither', { covariates: ["bmi"] }],
    ['has "2" under "e". List it under just one of "male"', { sex: { column: "e", male: 0, female: 1 } }],
  ])("one that does not fit its table is refused: %s", async (message, plan) => {
    await expect(
      study(
        tableWith(({ days, index }) => ({ t: days, e: index % 3 })),
        plan,
      ),
    ).rejects.toThrow(message);
  });

  test.each([
    ['Unrecognized key: "covariate"', '{"covariate": ["bmi"]}'],
    ["outcomes[0].time.unit", '{"outcomes": [{"name": "x", "time": {"column": "t", "unit": "hours"}, "event": "e"}]}'],
    [
      'outcomes[0].event cannot be used. Unrecognized key: "iss"',
      '{"outcomes": [{"name": "x", "time": "t", "event": {"column": "e", "iss": 0}}]}',
    ],
    ["outcomes[0].event", '{"outcomes": [{"name": "x", "time": "t"}]}'],
    ["outcomes[0].lastSeen", '{"outcomes": [{"name": "x", "start": "a", "on": "b"}]}'],
    ["reads only 1", '{"version": 2}'],
    ["no comma after the last entry", '{"missing": [9],}'],
  ])("a faulty one is refused: %s", (message, text) => {
    expect(() => parsePlan(new TextEncoder().encode(text))).toThrow(message);
  });
});

describe("a drafted plan", () => {
  const draftOf = async (rows: Row[]) => JSON.parse(JSON.stringify(draftPlan(await cohortOf(nights, rows))));

  test.each([
    ["a time and a status", tableWith(({ days, died }) => ({ followup_days: days, status: died ? "dead" : "alive" }))],
    ["a unit that is run into its heading", tableWith(({ days, died }) => ({ FUDAYS: days, DEATH: died }))],
    ["dates", datesIn(String)],
    [
      "two dates and a status",
      tableWith((person) => ({ psg_date: iso(person.start), last_date: iso(endOf(person)), died: person.died })),
    ],
  ])("guesses at %s, says so, and reads the table when it is given back", async (_, rows) => {
    const { plan, warnings } = await draftOf(rows);
    expect(warnings.map(({ code }) => code)).toContain("check-plan");
    expect(plan.outcomes[0].found).toMatchObject({
      nights: 40,
      events: 24,
      followUpYears: { longest: PEOPLE[39].years },
    });
    expect(await targetOf(rows, plan)).toEqual(TRUTH);
  });

  test.each([
    ["two ages", tableWith(({ years, died }) => ({ age: 50, age_at_exit: 50 + years, died }))],
    [
      "the ages at entry, at the event and at the last contact",
      tableWith(({ years, died }) => ({
        entry_age: 50,
        age_at_stroke: died ? 50 + years : "",
        age_last_seen: died ? 70 : 50 + years,
        stroke: died,
      })),
    ],
    ["calendar years", tableWith(({ years, died }) => ({ psg_year: 2010.5, death_year: 2010.5 + years, death: died }))],
  ])("counts follow-up from %s", async (_, rows) => {
    const { plan, warnings } = await draftOf(rows);
    expect(warnings.map(({ code }) => code)).toContain("check-plan");
    expect(await targetOf(rows, plan)).toEqual(TRUTH);
  });

  test("is made although two rows of a night give different ages, which stops a study", async () => {
    const rows = tableWith(({ died }) => ({ age: 50, died }));
    const twice = [...rows, { ...rows[0], age: 51 }];
    const { warnings } = await draftOf(twice);
    expect(warnings).toContainEqual({ code: "unread-column", message: expect.stringContaining('differ in "age"') });
    await expect(study(twice)).rejects.toThrow('differ in "age"');
  });

  test("is made although the sex is in codes and an age is 999, which stop a study until they are explained", async () => {
    const rows = tableWith(({ index, died }) => ({ age: index ? 40 + index : 999, gender: 1 + (index % 2), died }));
    const { plan, warnings } = await draftOf(rows);
    expect(plan.sex).toEqual({ column: "gender", male: null, female: null });
    expect(warnings.filter(({ code }) => code === "unread-column")).toHaveLength(2);
    await expect(study(rows)).rejects.toThrow('"999" as an age');
    await expect(study(rows, { missing: 999 })).rejects.toThrow("Write female or male");
    await expect(study(rows, { ...plan, missing: 999 })).rejects.toThrow("Write female or male");
    const told = await study(rows, { ...plan, missing: 999, sex: { ...plan.sex, male: 1, female: 2 } });
    expect(told.study.cohort).toMatchObject({ missingAge: 1, missingSex: 0 });
  });

  test.each<[string, (person: Person) => Row]>([
    ["which value is the event", ({ days, died }) => ({ days, vital: 1 - died })],
    ['the time\'s "since"', ({ years, died }) => ({ age_at_exit: 50 + years, died })],
    ["unit is not understood", ({ years, died }) => ({ "x_time (m)": years, x_event: died })],
    ["code for a missing value", ({ index }) => ({ memory: index < 4 ? 999 : index })],
  ])("leaves open what it cannot tell, and is refused until that is filled in: %s", async (message, cells) => {
    const { plan, warnings } = await draftOf(tableWith(cells));
    expect(warnings).toContainEqual({ code: "unread-outcome", message: expect.stringContaining(message) });
    await expect(study(tableWith(cells), plan)).rejects.toThrow(message);
  });
});
