import { type Annotation, createDraft, encodeEdf, type Start } from "@sleepgate/edf-core";
import { Scoring } from "@sleepgate/schemas";
import { describe, expect, it } from "vitest";
import { alignScoring } from "./align.ts";
import { completeScoring, scoringFromAnnotations } from "./annotations.ts";
import { readScoring } from "./night.ts";
import type { ScoringOptions } from "./options.ts";

const read = async (content: string | Uint8Array, options?: ScoringOptions): Promise<Scoring> =>
  Scoring.parse((await readScoring(typeof content === "string" ? Buffer.from(content) : content, options)).scoring);
const brief = ({ stages }: Scoring): string =>
  stages.map((run) => `${run.stage}@${run.onset}+${run.duration}`).join(" ");
const NIGHT = "W@0+60 N2@60+30 N3@90+30 REM@120+30";

const tags = (fields: Record<string, unknown>): string =>
  Object.entries(fields)
    .map(([name, value]) => `<${name}>${value}</${name}>`)
    .join("");
const concept = (EventConcept: string, Start: number, Duration: number, more = {}): string =>
  tags({ ScoredEvent: tags({ EventConcept, Start, Duration, ...more }) });
const NSRR = `<?xml version="1.0" encoding="UTF-8"?>\n<PSGAnnotation><ScoredEvents>${[
  concept("Recording Start Time", 0, 180, { ClockTime: "00.00.00 23.59.00" }),
  concept("Obstructive apnea|Obstructive Apnea", 70.5, 12),
  concept("SpO2 artifact|SpO2 artifact", 3, 4),
  concept("Unsure|Unsure", 100, 15, { EventType: "Respiratory|Respiratory" }),
  concept("Wake|0", 0, 60),
  concept("Stage 2 sleep|2", 60, 30),
  concept("Stage 4 sleep|4", 90, 30),
  concept("REM sleep|5", 120, 30),
  concept("Unscored|9", 150, 30),
].join("\n")}</ScoredEvents></PSGAnnotation>`;
const PROFUSION = tags({
  CMPStudyConfig: tags({
    EpochLength: 30,
    ScoredEventSettings: tags({ ScoredEventSetting: tags({ Name: "Central Apnea" }) }),
    ScoredEvents: tags({ ScoredEvent: tags({ Name: "Arousal (ASDA)", Start: 65, Duration: 4 }) }),
    SleepStages: [0, 0, 2, 4, 5, 9].map((SleepStage) => tags({ SleepStage })).join(""),
  }),
});
const SLEEPFM =
  "Start,Stop,StageName,StageNumber\n0.0,60.0,Wake,0\n0.0,60.0,Wake,0,\n60.0,90.0,Stage 2,2\n90.0,120.0,Stage 3,3\n120.0,150.0,REM,4\n";
const BIDS =
  "onset\tduration\ttrial_type\tvalue\n0\t60\tSleep stage W\t1\n60\t30\tSleep stage 2\t3\n70.5\tn/a\tHypopnea\t9\n90\t30\tSleep stage 4\t4\n120\t30\tSleep stage R\t5\n";
const TEXTS = {
  NSRR,
  PROFUSION,
  SLEEPFM,
  BIDS,
  names: "W\nW\nN2\nN3\nR\n?\n",
  numbers: "0\n0\n2\n4\n5\n",
  mixed: "W\nW\n2\n4\nR\n",
  json: "[0, 0, 2, 3, 4, -1]",
  epochs: "Epoch,Stage\n1,W\n2,W\n3,N2\n4,N3\n5,REM\n",
  clock: "Time,Sleep Stage\n11:59:00 PM,W\n12:00:00 AM,N2\n12:00:30 AM,N3\n12:01:00 AM,REM\n",
};
const SAVINGS: Record<string, (text: string) => string | Uint8Array> = {
  "as it is": (text) => text,
  "with a byte-order mark and CRLF": (text) => `\uFEFF${text.replaceAll("\n", "\r\n")}`,
  "as UTF-16": (text) => Buffer.from(`\uFEFF${text}`, "utf16le"),
  "as big-endian UTF-16 with no mark": (text) => Buffer.from(text, "utf16le").swap16(),
  "in lower case": (text) => text.toLowerCase(),
};

describe.each(Object.entries(TEXTS))("%s", (_, text) => {
  it.each(Object.entries(SAVINGS))("is read %s", async (_, save) => {
    expect(brief(await read(save(text)))).toBe(NIGHT);
    expect(await read(save(text))).toEqual(await read(text));
  });
});

it("reads the events of each format, and not their settings", async () => {
  expect((await read(NSRR)).events).toEqual([
    { type: "obstructive-apnea", onset: 70.5, duration: 12 },
    { type: "hypopnea", onset: 100, duration: 15 },
  ]);
  expect((await read(PROFUSION)).events).toEqual([{ type: "arousal", onset: 65, duration: 4 }]);
  expect((await read(BIDS)).events).toEqual([{ type: "hypopnea", onset: 70.5, duration: 0 }]);
  expect((await read(PROFUSION, { eventTimes: "end" })).events[0].onset).toBe(61);
});

describe("a spreadsheet's table", () => {
  it("may have a code page, titles, semicolons, decimal commas, empty rows and a total", async () => {
    const body = SLEEPFM.replaceAll(",", " ; ").replaceAll(".", ",").replace("\n60", "\n;;;\n60");
    expect(brief(await read(Buffer.from(`sep=;\nSchlaflabor Köln;;;\n\n${body}Total;150;;\n`, "latin1")))).toBe(NIGHT);
    expect(brief(await read(`Hypnogram of night 2\n\n${TEXTS.names}`))).toBe(NIGHT);
  });

  it("may have a row of units and wide digits", async () => {
    expect(brief(await read("onset,duration,stage\n[s],[s],-\n０,３０,W\n"))).toBe("W@0+30");
  });

  it("may have empty lines in a list, which could have been epochs", async () => {
    expect((await read("W\nW\n\nN2\n")).doubts).toEqual(["blank-lines"]);
  });

  it.each(["1.020", "1,020", "1 020", "1.020,0", "1,020.0"])("may group thousands as %s", async (onset) => {
    expect(brief(await read(`onset;duration;stage\n990;30;W\n${onset};30;N1\n`))).toBe("W@990+30 N1@1020+30");
  });
});

describe("stage numbers", () => {
  it("say when 4 was taken for REM, until an option settles it", async () => {
    const { warnings } = alignScoring(await readScoring(Buffer.from("0\n2\n4\n")), { date: null, seconds: 0 });
    expect(warnings).toEqual([{ code: "scoring-stage-numbers", message: expect.stringContaining("--stage-numbers") }]);
    expect(await read("0\n2\n4\n", { stageNumbers: "rk" })).toEqual(await read("W\nN2\nN3\n"));
    expect(await read("5\n4\n", { stageNumbers: "5=W,4=REM", epochSeconds: 20 })).toMatchObject({
      stages: [{ stage: "W" }, { stage: "REM", onset: 20 }],
    });
  });

  it("come from the lab's column and not the machine's, unless another is chosen", async () => {
    const table = "onset\tduration\tstage_ai\tstage_hum\n0\t30\t1\t0\n30\t30\t2\t8\n";
    expect(await read(table)).toMatchObject({ stages: [{ stage: "W", duration: 30 }], doubts: ["stage-columns"] });
    expect(brief(await read(table, { stageColumn: "stage_ai", stageNumbers: "aasm" }))).toBe("N1@0+30 N2@30+30");
  });
});

it.each([
  ["", /No sleep stages/],
  ["Dear colleague,\nthe night went well.\n", /No sleep stages/],
  ["<html></html>", /No sleep stages/],
  ["1\n2\n3\n5\n", /ambiguous.*--stage-numbers/],
  ["W\nW\nN7\nN2\n", /Line 3 has "N7"/],
  ["#REF!\nW\nW\nN2\n", /Line 1 has "#REF!"/],
  ["onset,stage\n#DIV/0!,W\n30,N1\n", /Line 2 has "#DIV/],
  ["XX\nXX\nW\nW\nN2\n", /Line 1 has "XX"/],
  ["onset,duration,stage\n0,30,W\nsoon,30,N1\n", /Line 3 has "soon" as its onset/],
  ["start,stop,stage\n60,30,W\n", /ends before it starts/],
  ["onset,duration,stage\n0,30000,W\n3000000,30000,N1\n", /must be in seconds/],
  [NSRR.slice(0, -40), /cut short/],
  ["PK\x03\x04", /Save it as CSV/],
])("refuses %j", async (text, message) => {
  await expect(read(text)).rejects.toMatchObject({ name: "InputError", message: expect.stringMatching(message) });
});

it("does not expand XML entities", async () => {
  const declared = NSRR.replace("<PSG", '<!DOCTYPE a [<!ENTITY w "Wake|0">]><PSG').replace(">Wake|0<", ">&stage;<");
  expect(brief(await read(declared.replace("ENTITY w", "ENTITY stage")))).toBe(NIGHT.replace("W@0+60 ", ""));
});

describe("annotations", () => {
  const notes = (...list: [number, number | null, string][]): Annotation[] =>
    list.map(([onset, duration, text]) => ({ onset, duration, text }));

  it("give stages in either wording, events and lights, and no free text", () => {
    const scoring = scoringFromAnnotations(
      notes(
        [0, null, "Sleep stage W"],
        [5, null, "LIGHTS-OFF"],
        [20, null, "Lights on"],
        [25, null, "Lights off"],
        [60, 30, "Sleep stage N2"],
        [62, 11, "Central apnoea@@Flow"],
        [70, null, "Mr Doe: no apnea seen"],
        [90, 30, "Sleep stage 4"],
        [120, 30, "Sleep stage R"],
        [150, 30, "Movement time"],
        [170, null, "Lights on@@EEG"],
      ),
    );
    expect(scoring).toMatchObject({ events: [{ type: "central-apnea", onset: 62 }], lightsOff: 5, lightsOn: 170 });
    expect(scoring && brief(scoring)).toBe(NIGHT);
  });

  it("lend a scoring file the lights that it lacks, but not their stages", async () => {
    const scoring = completeScoring(
      await read(TEXTS.names),
      notes([0, 300, "Sleep stage 1"], [12, null, "Lights off"]),
    );
    expect(scoring && [brief(scoring), scoring.lightsOff]).toEqual([NIGHT, 12]);
  });

  it("let a short stage interrupt a long one", () => {
    const scoring = scoringFromAnnotations(notes([0, 300, "Sleep stage 2"], [60, 30, "Sleep stage W"]));
    expect(scoring && [brief(scoring), scoring.doubts]).toEqual(["N2@0+60 W@60+30 N2@90+210", ["overlap"]]);
  });

  it.each([
    [[30, 30, "Stadium zwei"], ["unknown-stage"]],
    [[-60, 60, "Vaken"], ["unknown-stage"]],
    [[30, 30, "Sleep stage ?"], undefined],
    [[30, 30, "Hypopnea"], undefined],
    [[30, 12, "Snore"], undefined],
    [[90, 30, "Supine"], undefined],
  ] as const)("warn of %j only if it could be a stage", (note, doubts) => {
    const stages = notes([0, 30, "Sleep stage W"], [60, 30, "Sleep stage 2"], [90, 60, "Sleep stage 3"], [...note]);
    expect(scoringFromAnnotations(stages)?.doubts).toEqual(doubts);
  });

  it("are not staging when they are remarks or triggers", () => {
    expect(
      scoringFromAnnotations(notes([3, null, "awake"], [17, 0, "S  1"], [44, 0, "S  2"], [50, 30, "2"])),
    ).toBeNull();
    expect(
      scoringFromAnnotations(notes([3, null, "Sleep"], [64, null, "asleep?"], [99, null, "REM sleep"])),
    ).toBeNull();
  });

  it.each<[Start, Start, number]>([
    [{ date: "2024-03-01", seconds: 86_390 }, { date: "2024-03-02", seconds: 20 }, -30],
    [{ date: "2024-03-01", seconds: 80_000 }, { date: "2024-03-01", seconds: 30_000 }, 50_000],
    [{ date: null, seconds: 10 }, { date: "2024-03-01", seconds: 86_380 }, 30],
    [{ date: "2001-01-01", seconds: 80_060 }, { date: "2024-03-01", seconds: 80_000 }, 60],
    [{ date: null, seconds: 0 }, { date: "2024-03-01", seconds: 80_000 }, 0],
  ])("starting at %j move onto a recording's %j", async (start, recording, onset) => {
    const file = await readScoring(
      await encodeEdf(createDraft({ start, annotations: notes([0, 30, "Sleep stage W"]) })),
    );
    const { scoring, warnings } = alignScoring(file, recording);
    expect(scoring.stages[0].onset).toBe(onset);
    expect(warnings.length).toBe(start.date === "2001-01-01" ? 1 : 0);
  });
});
