import { createDraft, encodeEdf } from "@sleepgate/edf-core";
import type { Scoring } from "@sleepgate/schemas";
import { describe, expect, it } from "vitest";
import { scoringWarnings } from "./doubts.ts";
import { readScorings } from "./night.ts";
import { eventOf } from "./wording/index.ts";

const RECORDING = { start: { date: "2024-10-26", seconds: 79_200 }, duration: 1200 };
const file = (text: string, name = "night.txt") => ({ name, bytes: Buffer.from(text) });
const read = async (text: string, recording = RECORDING) => (await readScorings([file(text)], {}, recording)).scoring;
const brief = ({ stages }: Scoring) => stages.map((run) => `${run.stage}@${run.onset}+${run.duration}`).join(" ");
const codes = (scoring: Scoring) => scoringWarnings(scoring).map(({ code }) => code);

describe("a log of changes", () => {
  const LOG = [
    "22:00:00\tSTAGE - W",
    "22:03:00\tSTAGE - N2",
    "22:05:10\tRESPIRATORY EVENT - DUR: 14.5 SEC. - OBSTRUCTIVE APNEA - DESAT 90.0 %",
    "22:07:00\tFIXED THE BELT",
    "22:15:00\tSTAGE - R",
  ].join("\n");

  it.each([
    ["with no header", LOG],
    ["under a header for events", `Time\tEvent\n${LOG}`],
    ["under a header for stages", `Time\tStage\n${LOG}`],
    ["with bare stages", LOG.replaceAll("STAGE - ", "")],
  ])("%s keeps each stage until the next, and the last until the end", async (_, text) => {
    const scoring = await read(text);
    expect(brief(scoring)).toBe("W@0+180 N2@180+720 REM@900+300");
    expect(scoring.events).toEqual([{ type: "obstructive-apnea", onset: 310, duration: 14.5 }]);
    expect(codes(scoring)).toEqual(["scoring-unknown-labels"]);
  });

  it("keeps a stage through the rows of a table that have only an event", async () => {
    const table = "onset,stage,event\n0,W,\n180,N2,\n310,,Hypopnea (12 s)\n900,REM,";
    expect(brief(await read(table))).toBe("W@0+180 N2@180+720 REM@900+300");
  });

  it("ends with the lights, and does not make hours of sleep out of a log that was left off", async () => {
    expect(brief(await read(`${LOG}\n22:17:00\tLIGHTS ON`))).toMatch(/REM@900\+120$/);
    expect(brief(await read(LOG, { ...RECORDING, duration: 28_800 }))).toMatch(/REM@900\+30$/);
  });

  it.each([
    ["AROUSAL - DUR: 5.0 SEC. - SPONTANEOUS", "arousal"],
    ["DESATURATION - DUR: 20.0 SEC. - MIN 88.0 % - DROP 5.0 %", "desaturation"],
    ["LM - DUR: 1.5 SEC. - PERIODIC", "limb-movement"],
    ["Respiratory Event - Central Apnea - Desat 91 %", "central-apnea"],
    ["No apnea - dur: 30 s", null],
    ["Hypopnea - probably not", null],
  ])("reads %j as %s", (text, type) => expect(eventOf(text)).toBe(type));
});

it.each([
  ["back", ["02:59:00+02:00", "02:59:30+02:00", "02:00:00+01:00", "02:00:30+01:00", "02:01:00+01:00"], 10_740],
  ["forward", ["01:59:00-0500", "01:59:30-0500", "03:00:00-0400", "03:00:30-0400", "03:01:00-0400"], 7140],
])("honours UTC offsets when the clocks go %s, in either order of rows", async (_, times, seconds) => {
  const rows = ["W", "N2", "N2", "REM"].map((stage, i) => `2024-10-27T${times[i]},2024-10-27T${times[i + 1]},${stage}`);
  for (const order of [rows, rows.toReversed()]) {
    const scoring = await read(`start,end,stage\n${order.join("\n")}`, {
      start: { date: "2024-10-27", seconds },
      duration: 120,
    });
    expect([brief(scoring), codes(scoring)]).toEqual(["W@0+30 N2@30+60 REM@90+30", []]);
  }
});

it.each([
  ["26T20:00:00Z", 1200, "N2@0+1200", ["scoring-time-zone"]],
  ["27T01:30:00+05:30", 1200, "N2@0+1200", ["scoring-time-zone"]],
  // Several zones would fit, so none is guessed.
  ["26T20:00:00Z", 7200, "N2@-7200+1200", []],
  ["26T20:00:00", 1200, "N2@-7200+1200", []],
])("places a scoring from the %s in a recording of %i s from 22:00", async (time, duration, stages, warnings) => {
  const scoring = await read(`start,duration,stage\n2024-10-${time},1200,N2`, { ...RECORDING, duration });
  expect([brief(scoring), codes(scoring)]).toEqual([stages, warnings]);
});

it.each([
  ["epoch,stage_auto\n1,W\n2,N2\n", ["scoring-automatic"]],
  ["predicted stage\nW\nN2\n", ["scoring-automatic"]],
  ["epoch,stage_ai,stage_hum\n1,W,W\n2,N2,N2\n", []],
])("flags the stages of %j as automatic only if they are", async (text, expected) => {
  expect(codes(await read(text, { ...RECORDING, duration: 60 }))).toEqual(expected);
});

it("takes a ResMed flag's time for the event's end, unless it is told otherwise", async () => {
  const annotations = [
    { onset: 105, duration: 20, text: "Central Apnea" },
    { onset: 205, duration: 0, text: "Hypopnea" },
  ];
  const bytes = await encodeEdf(createDraft({ start: { date: "2024-10-26", seconds: 79_195 }, annotations }));
  const onsets = async (name: string, options = {}) =>
    (await readScorings([{ name, bytes }], options, RECORDING)).scoring.events.map(({ onset }) => onset);
  expect(await onsets("20241026_215955_EVE.edf")).toEqual([80, 190]);
  expect(await onsets("20241026_215955_EVE.edf", { eventTimes: "start" })).toEqual([100, 200]);
  expect(await onsets("events.edf")).toEqual([100, 200]);
});

it("moves the scoring of one of a night's recordings to where that lies", async () => {
  const first = { ...file("W\nN2\n"), within: { onset: 0, duration: 60 } };
  const second = { ...file("N3\nREM\n"), within: { onset: 600, duration: 60 } };
  const { scoring } = await readScorings([first, second], {}, { ...RECORDING, duration: 660 });
  expect([brief(scoring), codes(scoring)]).toEqual(["W@0+30 N2@30+30 N3@600+30 REM@630+30", []]);
});
