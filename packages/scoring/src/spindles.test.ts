import { expect, it } from "vitest";
import { completeScoring } from "./annotations.ts";
import { readScorings } from "./night.ts";
import { meaningOf } from "./wording/index.ts";

const RECORDING = { start: { date: "2024-10-26", seconds: 79_200 }, duration: 1200 };
const file = (name: string, text: string) => ({ name, bytes: Buffer.from(text) });
const STAGES = file("stages.csv", "onset,duration,stage\n0,1200,N2\n");

it.each(["Spindle", "sleep spindles", "Spindle (fast)", "Schlafspindel", "Fuseau", "Huso de sueño"])(
  "%j is a spindle",
  (text) => expect(meaningOf(text)).toBe("spindle"),
);

it("keeps a second file's spindles, on the recording's clock and apart from the events", async () => {
  const marks = file("marks.csv", "time,duration,event\n22:01:00,1.5,Spindle\n22:02:00,1,K-complex\n");
  const { scoring } = await readScorings([STAGES, marks], {}, RECORDING);
  expect(scoring).toMatchObject({ events: [], spindles: [{ onset: 60, duration: 1.5 }] });
});

it("takes them from the recording's annotations where the scoring has none", async () => {
  const { scoring } = await readScorings([STAGES], {}, RECORDING);
  expect(scoring).not.toHaveProperty("spindles");
  const completed = completeScoring(scoring, [{ onset: 5, duration: 1, text: "Spindle" }]);
  expect(completed?.spindles).toEqual([{ onset: 5, duration: 1 }]);
});
