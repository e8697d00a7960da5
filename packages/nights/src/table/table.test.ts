import { expect, it } from "vitest";
import { sheetDataOf, workbookOf } from "../../../tables/src/workbook.fixture.ts";
import { readNightsTable } from "./read.ts";
import { nightsCsv } from "./write.ts";

const read = async (table: string | Uint8Array) => (await readNightsTable(Buffer.from(table)))?.nights;

it("reads back what it wrote, whatever the files are called", async () => {
  const nights = [
    {
      id: "=a",
      recordings: ["-a, -b.edf", "@c.edf"],
      scorings: ['say "x".txt'],
      person: "007",
      age: 57.5,
      sex: "female",
    },
    { id: "Müller", recordings: ["a;b.edf"], scorings: [], from: 90, to: "06:30" },
  ];
  expect(await read(nightsCsv(nights))).toMatchObject(nights);
});

it.each([
  "recording\na.edf;b.edf\n",
  "Nights of cohort A\r\n\r\nRecording,,\r\na.edf; b.edf,,\r\n,,\r\n",
  '\uFEFFRecording;Notes\n"a.edf;b.edf";\n',
  'site\trecordings\nx\t"a.edf\nb.edf"\n',
  workbookOf(sheetDataOf("Notes"), sheetDataOf("recording\na.edf | b.edf")),
])("needs only the recordings (%#)", async (table) => {
  expect(await read(table)).toMatchObject([
    { id: "a", isIdGiven: false, recordings: ["a.edf", "b.edf"], scorings: [] },
  ]);
});

it("keeps other columns, reads times as spreadsheets show them, and makes the ids that it gives differ", async () => {
  expect(await read("id,recording,from,to,Site (code)\n,x/n.edf,11:30:00 PM,7200,B\nn,y/n.edf,,,\n")).toMatchObject([
    { id: "n-2", from: "23:30:00", to: 7200, columns: { "Site (code)": "B" } },
    { id: "n", from: undefined },
  ]);
});

it("reads an age in the unit that its heading gives", async () => {
  expect(await read("recording,age (months)\na.edf,30\n")).toMatchObject([{ age: 2.5 }]);
});

it("is not any other table", async () => expect(await read("id,age\na,57\n")).toBeUndefined());

it.each([
  ["id,recording\na,\n", /Line 2 has no recording/],
  ["id,recording\n../a,a.edf\n", /Line 2 .* name of a folder/],
  ["id,recording\nSummary.csv,a.edf\n", /Line 2 .* name of a folder/],
  ["id,recording\na,a.edf\nA,b.edf\n", /Line 3 .* so has line 2/],
  ["recording,from\na.edf,23.30\n", /Line 2 has "23.30" under "from"/],
  ["recording,to (min)\na.edf,90\n", /Line 2 has "90" under "to \(min\)". Write whole seconds/],
  ["recording,sex\na.edf,1\n", /Line 2 .* Write female or male/],
  ["recording,table_version\na.edf,2\n", /newer than this Sleepgate/],
  ["id,recording\n", /no nights/],
])("refuses %j", (table, message) => expect(read(table)).rejects.toThrow(message));

it("refuses a time of day that has lost its format in a spreadsheet", async () => {
  await expect(readNightsTable(Buffer.from("recording,from\na.edf,0.979167"))).rejects.toThrow("a clock time");
});

it.each([
  ["recording,hypnogram\na.edf,a.txt", ["unread-scorings"]],
  ["recording,scoring\na.edf,a.txt\nb.edf,a.txt", ["shared-scoring"]],
  ["recording,scoring,from,notes\na.edf,a.txt,0,see b.txt\na.edf,a.txt,3600,", []],
])("points out what looks like a slip in %j", async (text, codes) => {
  const table = await readNightsTable(Buffer.from(text));
  expect(table?.warnings.map(({ code }) => code)).toEqual(codes);
});
