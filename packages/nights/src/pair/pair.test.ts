import { expect, it } from "vitest";
import { annotations, EVENTS, find, recording, STAGES } from "../study.fixture.ts";

const RECORDING = recording();

/** What a file of this name would usually hold. */
function contentOf(path: string) {
  if (/(Hypnogram|scoring|Base)\.edf$/.test(path)) return annotations("Sleep stage 2");
  if (/\.(edf|bdf|rec)(\.gz)?$/i.test(path)) return RECORDING;
  if (/other|README|SpO2/.test(path)) return "Dear colleague";
  return /events(?!-nsrr)|respevt|\.sco\./i.test(path) && !path.endsWith(".tsv") ? EVENTS : STAGES;
}

const sorted = (...paths: string[]) => find(Object.fromEntries(paths.map((path) => [path, contentOf(path)])));

async function pairs(...paths: string[]): Promise<unknown> {
  const { nights } = await sorted(...paths);
  return Object.fromEntries(nights.map((night) => [night.recordings[0], night.scorings.join(" + ") || null]));
}

it.each([
  ["edfs/shhs1/shhs1-200001.edf", "annotations-events-nsrr/shhs1/shhs1-200001-nsrr.xml"],
  ["mesa-0001.EDF.gz", "MESA-0001-profusion.XML"],
  ["SC4001E0-PSG.edf", "SC4001EC-Hypnogram.edf"],
  ["sub-1_acq-psg_eeg.edf", "sub-1_acq-psg_events.tsv"],
  ["SN001.edf", "SN001_sleepscoring.edf"],
  ["night.bdf", "night.csv"],
  ["night.edf", "night.edf.XML"],
])("pairs %s with %s", async (recording, scoring) => {
  expect(await pairs(scoring, recording, "other.txt", "README.md")).toEqual({ [recording]: scoring });
});

it("does not pair names that only begin alike", async () => {
  expect(await pairs("n1.edf", "n10-nsrr.xml", "SC4001E0-PSG.edf", "SC4002EC-Hypnogram.edf")).toEqual({
    "n1.edf": null,
    "SC4001E0-PSG.edf": null,
  });
});

it("prefers NSRR's file to Profusion's", async () => {
  expect(await pairs("e/a.edf", "p/a-profusion.xml", "n/a-nsrr.xml")).toEqual({ "e/a.edf": "n/a-nsrr.xml" });
});

it("never lends one night's scoring to its namesake", async () => {
  expect(await pairs("a/n.edf", "b/n.edf", "a/n.xml")).toEqual({ "a/n.edf": "a/n.xml", "b/n.edf": null });
  expect(await pairs("edf/v1/n.edf", "edf/v2/n.edf", "xml/v2/n.xml")).toEqual({
    "edf/v1/n.edf": null,
    "edf/v2/n.edf": "xml/v2/n.xml",
  });
  expect(await sorted("a/n.edf", "b/n.edf", "c/n.xml")).toMatchObject({
    nights: [{ scorings: [] }, { scorings: [] }],
    warnings: [expect.stringMatching(/^c\/n.xml was not used. Recordings in several folders/)],
  });
});

it.each([
  ["excerpt1.edf", "Hypnogram_excerpt1.txt"],
  ["ucddb002.rec", "ucddb002_respevt.txt + ucddb002_stage.txt"],
  ["p7.edf", "Flow Events - p7.txt + Sleep profile - p7.txt"],
  ["p7.edf", "p7_events.csv + p7_hypnogram.csv"],
  ["CHP040.edf", "CHP040.hypnogram.txt"],
  ["score_1.edf", "score_1.rml"],
  ["sub-1_task-sleep_acq-PSG_eeg.edf", "sub-1_task-sleep_acq-scoring_events.tsv"],
  ["n.edf", "n.STA"],
  ["n.edf", "n.xls"],
])("pairs %s with %s among other nights", async (recording, scorings) => {
  expect(await pairs(recording, "other.edf", ...scorings.split(" + "))).toEqual({
    [recording]: scorings,
    "other.edf": null,
  });
});

it("pairs files that are named for their kind by the patient's folder", async () => {
  const exported = ["Flow Events - 30.05.2024.txt", "Sleep profile - 30.05.2024.txt"].map(
    (name) => `a/Analysis/${name}`,
  );
  const unused = ["a/Analysis/SpO2 - 30.05.2024.txt", "a/Analysis/Sleep Profile Reliability.txt", "c/Schlafprofil.txt"];
  expect(await pairs("a/x.edf", "b/x.edf", "edfs/d.edf", ...exported, ...unused, "scored/d/Schlafprofil.txt")).toEqual({
    "a/x.edf": exported.join(" + "),
    "b/x.edf": null,
    "edfs/d.edf": "scored/d/Schlafprofil.txt",
  });
});

it("pairs a file that is named after a patient's folder, unless the patient may have another night", async () => {
  const recordings = ["s1/psg.edf", "s10/psg.edf", "s2/night2.edf", "s3/a.edf", "s3/b.edf"];
  expect(await pairs(...recordings, "scored/s10_stages.txt", "scored/s2.txt", "scored/s3.txt")).toEqual({
    ...Object.fromEntries(recordings.map((path) => [path, null])),
    "s10/psg.edf": "scored/s10_stages.txt",
  });
});

it("does not guess between two nights in a patient's folder", async () => {
  expect(await pairs("a/x.edf", "a/y.edf", "a/Sleep profile.txt")).toEqual({ "a/x.edf": null, "a/y.edf": null });
  const profiles = ["a/Sleep profile - 01.05.2024.txt", "a/Sleep profile - 02.05.2024.txt"];
  expect(await sorted("a/x.edf", ...profiles)).toMatchObject({
    nights: [{ scorings: [] }],
    warnings: [`a/x.edf: ${profiles.join(" or ")} could be its scoring, so none was used.`],
  });
  expect(await pairs("a/n1.edf", "a/n2.xml", "a/export.csv")).toEqual({ "a/n1.edf": "a/export.csv" });
});

it.each([
  ["wsc-visit1-7001-nsrr.edf", "wsc-visit1-7001-nsrr.sco.txt + wsc-visit1-7001-nsrr.stg.txt"],
  ["ssc_7001_1-nsrr.edf", "ssc_7001_1-nsrr.xml"],
  ["01-03-0001 PSG.edf", "01-03-0001 Base.edf"],
  ["n7.edf", "n7.json"],
  ["n7.edf", "final_n7_checked.txt"],
])("pairs %s with %s, whatever words the names add", async (path, scorings) => {
  expect(await pairs(path, "b.edf", ...scorings.split(" + "))).toEqual({ [path]: scorings, "b.edf": null });
});

it.each(["s7_night2.txt", "s7_12.txt", "s7_2024-05-01.txt", "s70.txt"])("does not take %s for s7's", async (path) => {
  expect(await pairs("s7.edf", "b.edf", path)).toEqual({ "s7.edf": null, "b.edf": null });
});

it("takes one scorer throughout, says which, and says where a night has only another", async () => {
  const both = ["1/1.rec", "1/1_2.txt", "1/1_1.txt", "2/2.rec", "2/2_1.txt", "2/2_2.txt"];
  const { nights, unused, warnings } = await sorted(...both, "3/3.rec", "3/3_2.txt", "4/4.rec", "4/4_1.txt");
  expect(nights.flatMap(({ scorings }) => scorings)).toEqual(["1/1_1.txt", "2/2_1.txt", "3/3_2.txt", "4/4_1.txt"]);
  expect(unused[0]).toMatchObject({
    file: "1/1_2.txt",
    reason: expect.stringMatching(/Another scorer's .* 1\/1_1.txt/),
  });
  expect(warnings).toEqual([
    expect.stringMatching(/Throughout, the one marked "1"/),
    expect.stringMatching(/^3\/3.rec has no/),
  ]);
  expect(await pairs(...both, "3/3.rec", "3/3_2.txt")).toMatchObject({
    "1/1.rec": "1/1_2.txt",
    "2/2.rec": "2/2_2.txt",
  });
});

it("takes the viewer's latest correction in place of a night's other scorings", async () => {
  const saves = ["n1-corrected-20260314-091205.csv", "n1-corrected-20260401-080000.csv"];
  expect(await sorted("n1.edf", "n1_stages.txt", "n1_events.csv", ...saves, "n2.edf", "n2.txt")).toMatchObject({
    nights: [{ scorings: [saves[1]] }, { scorings: ["n2.txt"] }],
    warnings: [expect.stringMatching(/^n1.edf: its latest correction/)],
  });
  expect(await pairs("n1.edf", "n2.edf", saves[0])).toEqual({ "n1.edf": saves[0], "n2.edf": null });
});

it("knows scorers by their folders, and takes a person before a program", async () => {
  expect(await pairs("e/a.edf", "scorer_2/a.txt", "scorer_1/a.txt")).toEqual({ "e/a.edf": "scorer_1/a.txt" });
  expect(await pairs("a.edf", "a_auto.txt", "a_jk.txt")).toEqual({ "a.edf": "a_jk.txt" });
});

it("knows scorers' folders of any name by the rival scorings in them, unless they are named as visits", async () => {
  const scorings = ["s/JD/a.txt", "s/MK/a.txt", "s/MK/b.txt", "s/JD/c.txt", "s/MK/c.txt", "s/JD/d.txt"];
  expect(await sorted("e/a.edf", "e/b.edf", "e/c.edf", "e/d.edf", ...scorings)).toMatchObject({
    nights: ["s/JD/a.txt", "s/MK/b.txt", "s/JD/c.txt", "s/JD/d.txt"].map((path) => ({ scorings: [path] })),
    warnings: [expect.stringMatching(/Throughout, the one marked "jd"/), expect.stringMatching(/^e\/b.edf has no/)],
  });
  expect(await pairs("e/a.edf", "s/baseline/a.txt", "s/followup/a.txt")).toEqual({ "e/a.edf": null });
  expect(await pairs("e/rome/a.edf", "s/oslo/a.txt", "s/rome/a.txt")).toEqual({ "e/rome/a.edf": "s/rome/a.txt" });
  expect(await pairs("e/a.edf", "s/wave1/a.txt", "s/wave2/a.txt")).toEqual({ "e/a.edf": null });
});

it("finds each of many namesakes' own scoring in another tree", async () => {
  const people = Array.from({ length: 40 }, (_, i) => `p${i}`);
  const { nights } = await sorted(...people.flatMap((person) => [`edf/${person}/psg.edf`, `xml/${person}/psg.txt`]));
  expect(nights.map(({ scorings }) => scorings[0])).toEqual(people.map((person) => `xml/${person}/psg.txt`));
});
