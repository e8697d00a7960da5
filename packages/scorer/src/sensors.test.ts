import { expect, test } from "vitest";
import { sensorDifferences, sensorRangesOf } from "./sensors.ts";

const ranges = sensorRangesOf([
  ["eeg", "eeg", "thermal", "spo2"],
  ["eeg", "eeg", "eeg", "thermal"],
]);

test("a night is like the others if each kind of sensor is within their range", () => {
  expect(sensorDifferences(["eeg", "eeg", "thermal"], ranges)).toEqual([]);
});

test("each missing, new or otherwise numbered sensor is named", () => {
  expect(sensorDifferences(["eeg", "nasal-pressure"], ranges)).toEqual([
    "it has no usable thermal signal",
    "it has 1 eeg where they had 2 to 3",
    "its nasal-pressure signal is new",
  ]);
});
