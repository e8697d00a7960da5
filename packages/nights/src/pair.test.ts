import { expect, it } from "vitest";
import { pairScoring } from "./pair.ts";

const pairs = (...paths: string[]): unknown =>
  Object.fromEntries(pairScoring(paths).map((pair) => [pair.recording, pair.scorings.join(" + ") || null]));

it.each([
  ["edfs/shhs1/shhs1-200001.edf", "annotations-events-nsrr/shhs1/shhs1-200001-nsrr.xml"],
  ["mesa-0001.EDF.gz", "MESA-0001-profusion.XML"],
  ["SC4001E0-PSG.edf", "SC4001EC-Hypnogram.edf"],
  ["sub-1_acq-psg_eeg.edf", "sub-1_acq-psg_events.tsv"],
  ["SN001.edf", "SN001_sleepscoring.edf"],
  ["night.bdf", "night.csv"],
  ["night.edf", "night.edf.XML"],
])("pairs %s with %s", (recording, scoring) => {
  expect(pairs(scoring, recording, "other.txt", "README.md")).toEqual({ [recording]: scoring });
});

it("does not pair names that only begin alike", () => {
  expect(pairs("n1.edf", "n10-nsrr.xml", "SC4001E0-PSG.edf", "SC4002EC-Hypnogram.edf")).toEqual({
    "n1.edf": null,
    "SC4001E0-PSG.edf": null,
  });
});

it("prefers NSRR's file to Profusion's", () => {
  expect(pairs("e/a.edf", "p/a-profusion.xml", "n/a-nsrr.xml")).toEqual({ "e/a.edf": "n/a-nsrr.xml" });
});

it("never lends one night's scoring to its namesake", () => {
  expect(pairs("a/n.edf", "b/n.edf", "a/n.xml")).toEqual({ "a/n.edf": "a/n.xml", "b/n.edf": null });
  expect(pairs("edf/v1/n.edf", "edf/v2/n.edf", "xml/v2/n.xml")).toEqual({
    "edf/v1/n.edf": null,
    "edf/v2/n.edf": "xml/v2/n.xml",
  });
  expect(pairScoring(["a/n.edf", "b/n.edf", "c/n.xml"])[0]).toEqual({
    recording: "a/n.edf",
    scorings: [],
    nearby: [],
    ambiguous: ["c/n.xml"],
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
])("pairs %s with %s among other nights", (recording, scorings) => {
  expect(pairs(recording, "other.edf", ...scorings.split(" + "))).toEqual({ [recording]: scorings, "other.edf": null });
});

it("pairs files that are named for their kind by the patient's folder", () => {
  const exported = ["Flow Events - 30.05.2024.txt", "Sleep profile - 30.05.2024.txt"].map(
    (name) => `a/Analysis/${name}`,
  );
  const unused = ["a/Analysis/SpO2 - 30.05.2024.txt", "a/Analysis/Sleep Profile Reliability.txt", "c/Schlafprofil.txt"];
  expect(pairs("a/x.edf", "b/x.edf", "edfs/d.edf", ...exported, ...unused, "scored/d/Schlafprofil.txt")).toEqual({
    "a/x.edf": exported.join(" + "),
    "b/x.edf": null,
    "edfs/d.edf": "scored/d/Schlafprofil.txt",
  });
});

it("does not guess between two nights in a patient's folder", () => {
  expect(pairs("a/x.edf", "a/y.edf", "a/Sleep profile.txt")).toEqual({ "a/x.edf": null, "a/y.edf": null });
  const profiles = ["a/Sleep profile - 01.05.2024.txt", "a/Sleep profile - 02.05.2024.txt"];
  expect(pairScoring(["a/x.edf", ...profiles])[0]).toMatchObject({ scorings: [], ambiguous: profiles });
  expect(pairScoring(["a/n1.edf", "a/n2.xml", "a/export.csv"])[0].nearby).toEqual(["a/export.csv"]);
});
