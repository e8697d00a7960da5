import { readdirSync, readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { createSignal } from "@sleepgate/edf-core";
import { describe, expect, it } from "vitest";
import { peopleAt, readPeople } from "./rows/people.ts";
import { annotations, type Contents, find, recording, STAGES } from "./study.fixture.ts";

const grouped = async (contents: Contents) =>
  (await find(contents)).nights.map(({ recordings }) => recordings.join(" + "));

it("tells files by their bytes, and accounts for every one", async () => {
  const diary = [createSignal({ label: "Mode", rateHz: 1 / 30, samples: [1, 2] })];
  const { nights, unused } = await find({
    "a_events.edf": recording(),
    "b.dat": recording(),
    "b.edf": STAGES,
    "c.edf.gz": gzipSync(await recording()),
    "c.csv": "time,SpO2\n1,95\n2,96\n",
    "c.pdf": Uint8Array.of(0x25, 1, 2, 3),
    "d.edf": "<html>Sign in</html>",
    "e.edf": recording({}, { signals: diary }),
    "f.edf.part": recording(),
    "g.edf": annotations("Sleep stage 2"),
  });
  expect(nights).toMatchObject([
    { id: "a_events", scorings: [] },
    { id: "b", recordings: ["b.dat"], scorings: ["b.edf"] },
    { id: "c", scorings: [] },
    { id: "d", fault: expect.stringContaining("web page") },
  ]);
  expect(unused.map(({ file, reason }) => `${file}: ${reason}`)).toEqual([
    "c.csv: It is neither a recording nor a scoring.",
    "c.pdf: It is neither a recording nor a scoring.",
    expect.stringMatching(/^e.edf: .*diary/),
    expect.stringMatching(/^f.edf.part: .*not finished/),
    "g.edf: It is a scoring, but no recording has its name.",
  ]);
});

it("does not call a lone file a night unless it is a recording", async () => {
  const { nights } = await find({ "nights.csv": "file,age\na.edf,57\n" }, { isOneNight: true });
  expect(nights).toMatchObject([{ fault: expect.stringContaining("no recording") }]);
});

it("takes a scoring with a signal in it for a scoring, beside the fuller recording of its name", async () => {
  const signals = [createSignal({ label: "EEG", rateHz: 100, samples: new Array(1000).fill(0) })];
  const scoring = recording({}, { annotations: [{ onset: 0, duration: 30, text: "Sleep stage W" }] });
  const { nights } = await find({ "n.edf": recording({}, { signals }), "n_sleepscoring.edf": scoring });
  expect(nights).toMatchObject([{ recordings: ["n.edf"], scorings: ["n_sleepscoring.edf"] }]);
});

const SAMPLES = new URL("../../scoring/src/samples/", import.meta.url);

it.each(readdirSync(SAMPLES))("finds the files of %s in a patient's folder", async (sample) => {
  const all = readdirSync(new URL(sample, SAMPLES)).map((name) => ({
    name: `a/${name}`,
    bytes: readFileSync(new URL(`${sample}/${name}`, SAMPLES)),
  }));
  const files = Object.fromEntries(all.map(({ name, bytes }) => [name, bytes]));
  const { nights } = await find(
    { "a/night.edf": recording(), "b/night.edf": recording(), ...files },
    { sidecarsOf: async () => all.filter(({ name }) => name.endsWith(".json")) },
  );
  expect(nights[0].scorings.sort()).toEqual(
    Object.keys(files)
      .filter((path) => !path.endsWith(".json"))
      .sort(),
  );
});

it("does not take a BIDS data set's sources and derivatives for further nights, unless they are all there is", async () => {
  const copies = { "d/sourcedata/x.edf": recording(), "d/derivatives/clean/sub-1/sub-1_eeg.edf": recording() };
  const { nights, unused } = await find({ "d/sub-1/eeg/sub-1_eeg.edf": recording(), ...copies });
  expect([nights.length, unused.map(({ file }) => file)]).toEqual([1, Object.keys(copies)]);
  expect((await find(copies)).nights).toHaveLength(2);
});

describe("a night in parts", () => {
  const hidden = (seconds: number) => recording({}, { start: { date: null, seconds } });

  it.each([
    ["study[001].edf", "study[002].edf", 3600, "study"],
    ["s7_part1.edf", "s7_part2.edf", 120, "s7"],
    ["s7_1of2.edf", "s7_2of2.edf", 3600, "s7"],
    ["s7.edf", "s7_2.edf", 400, "s7"],
    ["s7a.edf", "s7b.edf", 120, "s7"],
    ["sub-1_run-1_eeg.edf", "sub-1_run-2_eeg.edf", 900, "sub-1_eeg"],
    ["lab_20240301_2200.edf", "lab_20240301_2202.edf", 120, "lab"],
  ])("is joined from %s and %s, %i s apart", async (first, second, at, id) => {
    const { nights } = await find({ [second]: recording({ at }), [first]: recording(), [`${id}.txt`]: STAGES });
    expect(nights).toMatchObject([{ id, recordings: [first, second], scorings: [`${id}.txt`] }]);
  });

  it.each([
    ["people's numbers", { "p01.edf": recording(), "p02.edf": recording({ at: 120 }) }],
    ["beds", { "bed_1.edf": recording(), "bed_2.edf": recording({ at: 120 }) }],
    ["people's numbers set apart", { "sub-01.edf": recording(), "sub-02.edf": recording({ at: 120 }) }],
    [
      "two patients",
      { "a_1.edf": recording({}, { patient: "A" }), "a_2.edf": recording({ at: 120 }, { patient: "B" }) },
    ],
    ["two montages", { "a_1.edf": recording(), "a_2.edf": recording({ at: 120, label: "EEG" }) }],
    ["two nights", { "a_part1.edf": recording(), "a_part2.edf": recording({ day: 2 }) }],
    ["two naps", { "a_1.edf": recording(), "a_2.edf": recording({ at: 7200 }) }],
    ["a day's naps as runs", { "a_run-1_eeg.edf": recording(), "a_run-2_eeg.edf": recording({ at: 7200 }) }],
    ["the next patient's export", { "psg (1).edf": recording(), "psg (2).edf": recording({ at: 10_800 }) }],
    ["a copy", { "a.edf": recording(), "a (2).edf": recording() }],
    ["two folders", { "x/a_1.edf": recording(), "y/a_2.edf": recording({ at: 120 }) }],
    ["dates blanked alike", { "lab_1.edf": hidden(0), "lab_2.edf": hidden(0) }],
    ["a pause with no dates", { "lab_1.edf": hidden(0), "lab_2.edf": hidden(300) }],
    [
      "two whole days",
      { "a_1.edf": recording({ seconds: 86_400 }), "a_2.edf": recording({ seconds: 86_400, day: 2 }) },
    ],
  ])("is not made of %s", async (_, contents) => {
    expect(await grouped(contents)).toEqual(Object.keys(contents));
  });

  it("is hinted at where only the names are against it", async () => {
    const { warnings } = await find({ "psg1.edf": recording(), "psg2.edf": recording({ at: 120 }) });
    expect(warnings).toEqual([expect.stringMatching(/^psg2.edf begins as psg1.edf ends/)]);
  });

  it.each([
    ["one does not follow the other", recording({ at: 110 })],
    ["name different patients", recording({ at: 120 }, { patient: "B" })],
    ["have different signals", recording({ at: 120, label: "EEG" })],
  ])("is not made of files that are named so, with a warning that %s", async (reason, second) => {
    const { nights, warnings } = await find({ "a_part1.edf": recording(), "a_part2.edf": second });
    expect([nights.length, warnings]).toEqual([2, [expect.stringContaining(reason)]]);
  });

  it.each([
    ["two people", "id,age,sex\ns7,30,f\ns7_2,80,m", 2],
    ["two people of one age", "file,person,age\ns7,A,30\ns7_2,B,30", 2],
    ["one person", "id,age,sex\ns7,30,f", 1],
    ["one person, in a row for each file", "id,age,sex\ns7,30,f\ns7_2,30,f", 1],
    ["one person, with the second row left empty", "id,age,sex\ns7,30,f\ns7_2,,", 1],
  ])("goes by a table that makes its files %s", async (_, text, count) => {
    const table = await readPeople(Buffer.from(text));
    const parts = { "s7.edf": recording(), "s7_2.edf": recording({ at: 120 }) };
    const { nights, warnings } = await find(parts, { peopleOf: (paths) => peopleAt(table, paths, {}) });
    expect([nights.length, warnings.length]).toEqual([count, count - 1]);
  });

  it("takes each part's own scoring", async () => {
    const parts = { "a_1.edf": recording(), "a_2.edf": recording({ at: 120 }) };
    const { nights } = await find({ ...parts, "a_1.txt": STAGES, "a_2.txt": STAGES });
    expect(nights).toMatchObject([{ scorings: ["a_1.txt", "a_2.txt"] }]);
  });
});

describe("a ResMed card", () => {
  const card = async (folder: (evening: string) => string): Promise<Contents> => ({
    [`${folder("20240301")}20240301_215955_EVE.edf`]: annotations("Hypopnea"),
    [`${folder("20240301")}20240301_215955_CSL.edf`]: annotations("CSR Start"),
    [`${folder("20240301")}20240301_220000_BRP.edf`]: recording(),
    [`${folder("20240301")}20240301_220001_SAD.edf`]: recording({ at: 1, label: "SpO2" }),
    [`${folder("20240301")}20240302_010000_BRP.edf`]: (await recording({ at: 10_800 })).subarray(0, 512),
    [`${folder("20240301")}20240302_010000_PLD.edf`]: recording({ at: 10_800, label: "Leak" }),
    [`${folder("20240301")}20240302_030000_BRP.edf`]: recording({ at: 18_000 }),
    [`${folder("20240302")}20240302_220000_BRP.edf`]: recording({ day: 2 }),
  });

  it.each([
    ["with a folder for each night", (evening: string) => `DATALOG/${evening}/`],
    ["with none", () => ""],
  ])("%s gives a night a day, with the device's flags, and no fault", async (_, folder) => {
    const { nights, unused } = await find(await card(folder));
    const kinds = (paths: string[]) => paths.map((path) => path.slice(-14, -4)).join(" ");
    expect(
      nights.map(({ id, recordings, scorings, fault }) => [id, kinds(recordings), kinds(scorings), fault]),
    ).toEqual([
      ["20240301", "220000_BRP 030000_BRP 220001_SAD", "215955_EVE", undefined],
      ["20240302", "220000_BRP", "", undefined],
    ]);
    expect(kinds(unused.map(({ file }) => file))).toBe("215955_CSL 010000_BRP 010000_PLD");
  });

  it("is kept apart from another's", async () => {
    const two = { ...(await card((day) => `ann/DATALOG/${day}/`)), ...(await card((day) => `bo/DATALOG/${day}/`)) };
    expect((await find(two)).nights.map(({ id }) => id)).toEqual([
      "ann-20240301",
      "ann-20240302",
      "bo-20240301",
      "bo-20240302",
    ]);
    const of = (serial: string, at: number) =>
      recording({ at }, { recording: `Startdate 01-MAR-2024 X X X SRN=${serial}` });
    const mixed = await find({ "20240301_220000_BRP.edf": of("1", 0), "20240301_230000_BRP.edf": of("2", 3600) });
    expect(mixed).toMatchObject({
      nights: [],
      unused: [{ reason: expect.stringContaining("more than one device") }, {}],
    });
  });
});
