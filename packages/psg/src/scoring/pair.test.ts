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
