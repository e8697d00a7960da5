import { expect, it } from "vitest";
import { readDemographics } from "./demographics.ts";

const lookUp = async (table: string | Buffer, path: string): Promise<unknown> =>
  (await readDemographics(Buffer.from(table)))(path);

it.each([
  ["file,age,sex\nnight.edf,57.5,female\n", "/data/night.edf"],
  ["\uFEFFCohort A;;\r\n\r\nFile Name;Age (years);Gender\r\n NIGHT ;57,5;F\r\n;;\r\n", "/data/night.edf.gz"],
  [Buffer.from("\uFEFFfile\tage\tsex\nMüller.edf\t57.5\tf\n", "utf16le"), "/data/Mu\u0308ller.edf"],
  [Buffer.from("file,age,sex\nMüller,57.5,Female\n", "latin1"), "/data/Müller.edf"],
  [Buffer.from("file,age,sex\n\xed\xee\xf7\xfc,57.5,f\n", "latin1"), "/data/ночь.edf"],
  ["file,age,sex\nnight\u00a0two,57.5,f\n", "/data/night two.edf"],
  ["nsrrid,nsrr_age,nsrr_sex\n12,57.5,female\n1,30,male\n", "/data/mesa-sleep-0012.edf"],
  ["participant_id\tage\tsex\nsub-1\t30\tM\nsub-10\t57.5\tF\n", "/data/sub-10_task-sleep_eeg.edf"],
  ["file,age,sex\na/n.edf,30,m\nb\\n.edf,57.5,f\n", "/data/b/n.edf"],
  ["path,age,sex\nC:\\studies\\n.edf,57.5,f\n", "/data/n.edf"],
])("finds the row in %j", async (table, path) => {
  expect(await lookUp(table, path)).toEqual({ age: 57.5, sex: "female" });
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
