import { expect, it } from "vitest";
import { stemOf } from "../names.ts";
import { matchPeople, readPeople } from "./people.ts";

async function match(table: string | Buffer, paths: string[], idColumn?: string) {
  const nights = paths.map((path) => ({ id: stemOf(path), path }));
  return matchPeople(await readPeople(Buffer.from(table)), nights, { idColumn });
}

async function lookUp(table: string | Buffer, path: string): Promise<unknown> {
  const [found] = (await match(table, [path])).people;
  if (found.status === "refused") throw found.error;
  return found.status === "found" ? { age: found.age, sex: found.sex } : null;
}

/** Each night's age, or else why it has none. */
async function ages(table: string, paths: string, idColumn?: string): Promise<string> {
  const { people } = await match(table.replaceAll(" ", "\n"), paths.split(" "), idColumn);
  return people.map((found) => (found.status === "found" ? found.age : found.status)).join(" ");
}

it.each([
  ["file,age,sex\nnight.edf,57.5,female\n", "/data/night.edf"],
  ["\uFEFFCohort A;;\r\n\r\nFile Name;Age (years);Gender\r\n NIGHT ;57,5;F\r\n;;\r\n", "/data/night.edf.gz"],
  [Buffer.from("\uFEFFfile\tage\tsex\nMüller.edf\t57.5\tf\n", "utf16le"), "/data/Mu\u0308ller.edf"],
  [Buffer.from("file,age,sex\nMüller,57.5,Female\n", "latin1"), "/data/Müller.edf"],
  [Buffer.from("file,age,sex\n\xed\xee\xf7\xfc,57.5,f\n", "latin1"), "/data/ночь.edf"],
  ["file,age,sex\nnight\u00a0two,57.5,f\n", "/data/night two.edf"],
  ["nsrrid,nsrr_age,nsrr_sex\n12,57.5,female\n1,30,male\n", "/data/mesa-sleep-0012.edf"],
  ["nsrrid,age,sex\n2e+05,57.5,f\n200001,30,m\n", "/data/shhs1-200000.edf"],
  ["participant_id\tage\tsex\nsub-1\t30\tM\nsub-10\t57.5\tF\n", "/data/sub-10_task-sleep_eeg.edf"],
  ["file,age,sex\na/n.edf,30,m\nb\\n.edf,57.5,f\n", "/data/b/n.edf"],
  ["Name;Alter;Geschlecht\nMüller, A;57,5;w\n", "/data/Müller, A.edf"],
  ["path,age,sex\nC:\\studies\\n.edf,57.5,f\n", "/data/n.edf"],
])("finds the row in %j", async (table, path) => {
  expect(await lookUp(table, path)).toEqual({ age: 57.5, sex: "female" });
});

it("takes 7 for P007 only when it is told the column, and never where the letters tell people apart", async () => {
  const table = "id,age 7,30 12,50";
  expect(await ages(table, "P012_psg.edf P007_psg.edf")).toBe("missing missing");
  expect((await match("id,age\n7,30", ["P007.edf"])).notes[0]).toContain("If 7 stands for P007");
  expect(await ages(table, "P012_psg.edf P007_psg.edf", "id")).toBe("50 30");
  expect(await ages(table, "control7.edf patient12.edf", "id")).toBe("missing missing");
});

it("gives a night no age from another visit's column, and says so", async () => {
  const { people, warnings } = await match("nsrrid,age_s1,sex\n299901,55,f", ["shhs2-299901.edf"]);
  expect(people).toEqual([{ status: "found", person: "299901", sex: "female" }]);
  expect(warnings.map(({ code }) => code)).toEqual(["other-visit-age"]);
});

it.each([
  ["baseline", "/d/visit2/p1.edf", ["unsure-visit"]],
  ["3", "/d/chat-followup-p1.edf", ["unsure-visit"]],
  ["baseline", "/d/p1_bl.edf", []],
  ["baseline", "/d/p1.edf", []],
])("gives the row of visit %s to %s, with the warnings %j", async (visit, path, codes) => {
  const { people, warnings } = await match(`id,visit,age\np1,${visit},50`, [path]);
  expect([people, warnings.map(({ code }) => code)]).toMatchObject([[{ age: 50 }], codes]);
});

it("knows one person's nights by the id that their visits' rows share", async () => {
  const { people } = await match("id,visit,age\np1,1,50\np1,2,55", ["/d/visit1/p1.edf", "/d/visit2/p1.edf"]);
  expect(people).toMatchObject([{ person: "p1" }, { person: "p1" }]);
});

it("gives no one else's row, and nothing for an empty cell", async () => {
  expect(await lookUp("id,age\n1,30\n", "/data/sub-b_ses-1.edf")).toBeNull();
  expect(await lookUp("file,age\na/n.edf,30\n", "/data/b/n.edf")).toBeNull();
  expect(await lookUp("file,age,sex\nn,n/a,\nother,old,2\n", "/data/n.edf")).toEqual({});
});

it.each([
  ["who,when\nn,57\n", /columns file/],
  ["file,age\nn,570\n", /Line 2 .* "570" as an age/],
  ["file,sex\nn,1\n", /Line 2 .* Write female or male/],
  ["file,age\nn,57\nn.edf,62\n", /Lines 2 and 3/],
])("refuses %j", async (table, message) => {
  await expect(lookUp(table, "/data/n.edf")).rejects.toThrow(message);
});

it.each([
  ["a name over a row's number", "record_id,subject_id,age 1,sub-02,80 2,sub-01,30", "sub-01.edf sub-02.edf", "30 80"],
  ["the same where the names go on", "record_id,subject_id,age 1,sub-02,80 2,sub-01,30", "sub-01_eeg.edf", "30"],
  [
    "a name that fits fewer nights",
    "record_id,subject_id,age 1,sub-01,30 2,sub-77,80",
    "sub-01.edf sub-02.edf",
    "30 missing",
  ],
  ["nobody, if the names fit none", "record_id,subject_id,age 1,sub-76,30 2,sub-77,80", "sub-01.edf", "missing"],
  ["the most exact of several ids", "pat_id,study_id,file_id,age 10,501,10_501,3 10,777,10_777,5", "10_777.edf", "5"],
  ["an id at the end, in another case", "nsrrid,age ZZ0001,78 ZZ0002,81", "mros-visit1-zz0002.edf", "81"],
  ["an id under any heading", "age,Proband 41,K-17 52,K-18", "K-18.edf K-17.edf", "52 41"],
  ["a person over a site", "study,nsrrid,age mesa,1,50 mesa,2,60", "mesa-sleep-0002.edf", "60"],
  ["numbers over a half-empty column", "file,nsrrid,age a-1,1,50 ,2,60", "a-1.edf a-2.edf", "50 60"],
  ["no weight that equals a number", "id,bmi,age 5,27,50 6,31,60", "sub-27.edf", "missing"],
  [
    "a patient's folder",
    "patient,age P7,50 P8,60",
    "/d/P8/DATALOG/20240301/20240301_220000_BRP.edf /d/P7/psg.edf",
    "60 50",
  ],
  ["no counter after a lettered id", "id,age 1,50 2,60", "P7_1.edf P007_02.edf", "missing missing"],
  ["a number beside a visit's", "id,age 7,50 8,60", "visit1_7.edf 8_v2.edf", "50 60"],
  ["no date's part", "id,age 3,50 2024,60", "2024-03-01_p.edf", "missing"],
  ["each visit's row", "nsrrid,visitnumber,age 299901,2,60 299901,1,55", "shhs1-299901.edf shhs2-299901.edf", "55 60"],
  ["each visit's column", "nsrrid,age_s1,age_s2 299901,55,60", "shhs1-299901.edf shhs2-299901.edf", "55 60"],
  ["no baseline's row for a follow-up", "id,visit,age p1,baseline,50", "/d/followup/p1.edf", "other-visit"],
  ["a phase in short", "id,visit,age p1,baseline,50 p1,follow-up,55", "p1_fu.edf p1_BL.edf", "55 50"],
  ["a visit in a folder", "id,visit,age p1,V1,55 p1,V2,60", "/d/visit2/p1_psg.edf /d/visit1/p1_psg.edf", "60 55"],
  ["a visit's folder alone", "id,visit,age p1,1,55 p1,2,60", "/d/visit2/p1.edf", "60"],
  [
    "a session in words",
    "participant_id,session,age sub-1,ses-pre,55 sub-1,ses-post,56",
    "sub-1_ses-post_eeg.edf",
    "56",
  ],
  ["a visit among other numbers", "wsc_id,wsc_vst,age 99901,1,55 99901,3,63", "wsc-visit3-99901-nsrr.edf", "63"],
  ["no other visit's row", "nsrrid,visitnumber,age 299901,1,55", "shhs1-299901.edf shhs2-299901.edf", "55 other-visit"],
  [
    "a visit however it is spelt",
    "id,visit,age 7,baseline,5 7,Follow-up,6",
    "c-followup-7.edf c-baseline-7.edf",
    "6 5",
  ],
  ["a visit in words and a number", "id,wave,age p1,baseline,50 p1,year2,52", "/d/p1/year2/psg.edf", "52"],
  ["no such visit's row", "id,wave,age p1,baseline,50 p2,year2,52", "/d/p1/year2/psg.edf", "other-visit"],
  ["a visit by its date", "id,psg_date,age p1,2021-05-05,50 p1,2024-05-05,53", "p1_20240505.edf", "53"],
  [
    "nobody by a date alone",
    "id,psg_date,age p9,2021-05-01,50",
    "p1_2021-05-01.edf 2021-05-01_p2.edf",
    "missing missing",
  ],
  ["a date that comes first", "date,age 2021-05-01,50", "2021-05-01_psg.edf", "50"],
  ["a visit under any heading", "id,condition,age S1,pre,41 S1,post,42", "S1_post.edf S1_pre.edf", "42 41"],
  [
    "no such row of another visit",
    "id,arm,age S1,pre,41 S1,post,42 S2,pre,50",
    "S1_pre.edf S2_post.edf",
    "41 other-visit",
  ],
  ["no visit by a number under any heading", "id,children,age p1,1,55 p1,2,60", "p1_visit2.edf", "refused"],
  ["no visit at random", "id,visit,age p1,1,55 p1,2,60", "p1_psg.edf", "refused"],
])("takes %s", async (_, table, paths, expected) => {
  expect(await ages(table, paths)).toBe(expected);
});

it.each([
  ["Age (months)", "30", 2.5],
  ["age [m]", "30", 2.5],
  ["age_in_months", "30", 2.5],
  ["AGEMOS", "30", 2.5],
  ["ageWeeks", "26", 0.498],
  ["AGE_AT_SLEEP_STUDY_DAYS", "1461", 4],
  ["age_days", '"1,461"', 4],
  ["age", "18 mo", 1.5],
  ["age (months)", "057Y", 57],
  ["Age (at day 0)", "57", 57],
  ["age_at_psg_years", "57", 57],
])("reads %s of %s as %d years", async (heading, cell, age) => {
  expect(await lookUp(`id,${heading}\nn,${cell}\n`, "/data/n.edf")).toEqual({ age });
});

it("says which columns gave the age and the sex", async () => {
  expect((await match("id,age (months),Gender\nn,30,f\n", ["n.edf"])).notes).toEqual([
    'The column "id" names 1 of 1 nights. The table gives the age in months as "age (months)", and the sex as "Gender".',
  ]);
});

it("stops where two columns fit as well and disagree, until one is named", async () => {
  const table = "record_id,subject_id,age 1,2,80 2,1,30";
  await expect(ages(table, "sub-01.edf sub-02.edf")).rejects.toThrow(/"record_id" and "subject_id".*--id-column/);
  expect(await ages(table, "sub-01.edf sub-02.edf", "Subject ID")).toBe("30 80");
  expect(await ages("record_id,subject_id,age 1,1,80 2,2,30", "sub-01.edf sub-02.edf")).toBe("80 30");
  await expect(ages(table, "sub-01.edf", "who")).rejects.toThrow(/no column "who"/);
});

it.each([
  ["id,age\na,89+\nb,40\n", ["a.edf"], 89, ["age-capped"]],
  ["id,age\na,0.57\nb,0.8\n", ["a.edf"], 0.57, ["ages-scaled"]],
  ["id,age\na,0.5\nb,8\n", ["a.edf"], 0.5, []],
  ["id,age_months\na,6\nb,9\n", ["a.edf"], 0.5, []],
  ["nsrrid,age\n7001,55\n", ["shhs1-7001.edf", "shhs2-7001.edf"], 55, ["shared-row"]],
])("says what is doubtful in %j", async (table, paths, age, codes) => {
  const { people, warnings } = await match(table, paths);
  expect([people[0], warnings.map(({ code }) => code)]).toMatchObject([{ age }, codes]);
});

it("warns of a column that may be the age, and was not read", async () => {
  const { people, warnings } = await match("id,age_at_diagnosis,sex\na,9,f\n", ["a.edf"]);
  expect(people).toEqual([{ status: "found", sex: "female" }]);
  expect(warnings).toMatchObject([{ code: "unread-age", message: expect.stringContaining('"age_at_diagnosis"') }]);
});
