import { createDraft, encodeEdf } from "@sleepgate/edf-core";
import type { Scoring } from "@sleepgate/schemas";
import { describe, expect, it } from "vitest";
import { scoringFromAnnotations } from "./annotations.ts";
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
    ["in elapsed time, with no header", LOG.replaceAll("22:", "00:")],
    ["in elapsed time, under a header that we lack", `Elapsed\tWhat\n${LOG.replaceAll("22:", "0:")}`],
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

  it.each([
    ["stages", "epoch,stage\n1,W\n7,N2\n31,REM"],
    ["numbers", "epoch,stage\n0,0\n6,2\n30,5"],
    ["stages among events", "Epoch,Event\n1,STAGE - W\n7,STAGE - N2\n11,Hypopnea (12 s)\n31,STAGE - R"],
    ["stages beside events", "epoch,stage,event\n1,W,\n7,N2,\n11,,Hypopnea (12 s)\n31,REM,"],
  ])("may count epochs, with %s", async (_, text) => {
    const scoring = await read(text);
    expect(brief(scoring)).toBe("W@0+180 N2@180+720 REM@900+300");
    expect(scoring.events).toEqual(text.includes("Hypopnea") ? [{ type: "hypopnea", onset: 300, duration: 12 }] : []);
  });

  it.each([
    "epoch,stage,event\n7,N2,Hypopnea\n11,N2,Arousal\n31,REM,Hypopnea",
    "onset,stage,event\n180,N2,Hypopnea\n300,N2,Arousal\n900,REM,Hypopnea",
  ])("is not a list of events that says in which stage each lies: %j", async (text) => {
    const { stages, events } = await read(text);
    expect([stages, events.map(({ onset }) => onset)]).toEqual([[], [180, 300, 900]]);
  });

  it("is not a table of epochs that has a hole", async () => {
    expect(brief(await read("epoch,stage\n1,W\n2,W\n3,N2\n6,N2\n7,N2"))).toBe("W@0+60 N2@60+30 N2@150+60");
  });

  it.each([
    ["Central Apnea duration=12", 12],
    ["Central Apnea - Dur: 12,5 - Desat 90 %", 12.5],
    ["Central Apnea 18 s", 18],
    ["Central Apnea, 18.5 sec.", 18.5],
  ])("takes the duration of %j", async (text, duration) => {
    const { events } = await read(`Time\tEvent\n22:00:00\tN2\n22:01:00\t${text}`);
    expect(events).toEqual([{ type: "central-apnea", onset: 60, duration }]);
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
    ["Apnea - dur: 2 min", null],
    ["Apnea > 10 s", null],
  ])("reads %j as %s", (text, type) => expect(eventOf(text)).toBe(type));
});

it.each([
  ["a marker's second", "0,1,W\n180,1,N2\n900,1,REM"],
  ["a marker's sample", "0,0.004,W\n180,0.004,N2\n900,0.004,REM"],
  ["a count of epochs", "0,6,W\n180,24,N2\n900,10,REM"],
])("does not take %s for how long a stage lasted", async (_, rows) => {
  expect(brief(await read(`onset,duration,stage\n${rows}`))).toBe("W@0+180 N2@180+720 REM@900+300");
});

it("does not take a marker's second for how long a stage lasted among a recording's annotations", () => {
  const annotations = ["W", "2", "2"].map((stage, i) => ({ onset: 30 * i, duration: 1, text: `Sleep stage ${stage}` }));
  expect(brief(scoringFromAnnotations(annotations) as Scoring)).toBe("W@0+30 N2@30+60");
});

it("keeps the gaps between epochs of which only a sample was scored", async () => {
  expect(brief(await read("onset,duration,stage\n0,30,W\n900,30,N2"))).toBe("W@0+30 N2@900+30");
});

describe("times in another unit than seconds", () => {
  const tableIn = (heading: string, step: number) =>
    [`${heading},stage`, ...Array.from({ length: 40 }, (_, i) => `${i * step},${i < 6 ? "W" : "N2"}`)].join("\n");

  it.each([
    ["minutes", tableIn("time", 0.5)],
    ["epochs", tableIn("onset", 1)],
    ["epochs, in a log with no header", "1\tW\n7\tN1\n9\tN2\n31\tW"],
    ["days, as a spreadsheet counts them", "time,stage\n0.916667,W\n0.91875,N2\n0.927083,W"],
    ["epochs, with durations", "onset,duration,stage\n0,6,W\n6,2,N1\n8,32,N2"],
  ])("are refused where nothing names it: %s", async (_, text) => {
    await expect(read(text)).rejects.toThrow("of a recording of 1200 s");
  });

  it.each([
    ["time (min)", 0.5],
    ["time (h)", 1 / 120],
    ["onset_hours", 1 / 120],
    ["epoch", 1],
  ])("are read under the heading %s", async (heading, step) => {
    expect(brief(await read(tableIn(heading, step)))).toBe("W@0+180 N2@180+1020");
  });

  it("keep their unit where R writes an exponent", async () => {
    expect(brief(await read("onset_ms,stage\n0,W\n3e+05,N2\n630000,W"))).toBe("W@0+300 N2@300+330 W@630+570");
  });

  it("are not suspected of a stage for every second that fills its recording, or where the epoch is given", async () => {
    const text = tableIn("time", 1);
    expect(brief(await read(text, { ...RECORDING, duration: 40 }))).toBe("W@0+6 N2@6+34");
    expect(brief((await readScorings([file(text)], { epochSeconds: 1 }, RECORDING)).scoring)).toBe("W@0+6 N2@6+34");
  });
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
