import type { Scoring } from "@sleepgate/schemas";
import { describe, expect, it } from "vitest";
import { completeScoring, scoringFromAnnotations } from "./annotations.ts";
import { scoringWarnings } from "./doubts.ts";
import { unknownLabelsOf } from "./errors.ts";
import { parseLabels } from "./labels.ts";
import type { RecordingTime } from "./marks.ts";
import { readScorings, withLabelledAnnotations } from "./night.ts";
import type { ScoringOptions } from "./options.ts";

const recordingAt = (date: string | null, hours: number, duration = 8 * 3600): RecordingTime => ({
  start: { date, seconds: hours * 3600 },
  duration,
});
const lasting = (seconds: number): RecordingTime => recordingAt(null, 22, seconds);

async function read(files: string | Record<string, string>, recording?: RecordingTime, options?: ScoringOptions) {
  const named = Object.entries(typeof files === "string" ? { "night.txt": files } : files);
  const night = await readScorings(
    named.map(([name, text]) => ({ name, bytes: Buffer.from(text) })),
    options,
    recording,
  );
  const warnings = scoringWarnings(night.scoring);
  return { ...night, warnings, codes: warnings.map(({ code }) => code), stages: brief(night.scoring) };
}
const brief = ({ stages }: Scoring): string =>
  stages.map((run) => `${run.stage}@${run.onset}+${run.duration}`).join(" ");
/** Ten epochs of each number in turn. */
const listOf = (numbers: string): string => [...numbers].map((number) => `${number}\n`.repeat(10)).join("");

describe("unknown labels", () => {
  const TABLE =
    "onset,duration,event\n0,60,Wake\n5,2,Snore\n10,12,Andningsuppehåll\n30,12,Andningsuppehåll\n50,0,Ms Doe\n";

  it("are counted in a warning, and listed apart from it", async () => {
    const { warnings, unknownLabels, scoring } = await read(TABLE);
    expect(warnings).toEqual([{ code: "scoring-unknown-labels", message: expect.stringContaining("3 rows") }]);
    expect(unknownLabels).toEqual([
      { label: "Andningsuppehåll", rows: 2 },
      { label: "Ms Doe", rows: 1 },
    ]);
    expect(JSON.stringify([scoring, warnings])).not.toMatch(/Doe|Andning/);
  });

  it("get their meaning from the labels, in any case or spacing", async () => {
    const labels = parseLabels(Buffer.from('\uFEFF{"ANDNINGS UPPEHALL": "central-apnea", "ms doe": null}'));
    const { scoring, codes } = await read(TABLE, undefined, { labels });
    expect([scoring.events.map(({ type }) => type), codes]).toEqual([["central-apnea", "central-apnea"], []]);
  });

  it("may be a list's every word, or its numbers", async () => {
    const list = `${"Vaken\n".repeat(20)}Djup\n`;
    const error = await read(list).catch((refusal) => refusal);
    expect([error.message, unknownLabelsOf(error)[0]]).toEqual([
      expect.stringMatching(/^night.txt: Line 1 has a value.*--labels/),
      { label: "Vaken", rows: 20 },
    ]);
    expect((await read(list, undefined, { labels: { Vaken: "W", Djup: "N3" } })).stages).toBe("W@0+600 N3@600+30");
    expect((await read("1\n-1\n", undefined, { labels: { "1": "W", "-1": "N2" } })).stages).toBe("W@0+30 N2@30+30");
  });

  it("in a recording's own annotations are counted too, and mapped before an analysis sees them", () => {
    const annotations = [
      { onset: 0, duration: 60, text: "Sleep stage 2" },
      { onset: 9, duration: 11, text: "Andningsuppehåll" },
    ];
    expect(scoringFromAnnotations(annotations)?.findings).toEqual({ unknownRows: 1 });
    const mapped = withLabelledAnnotations(undefined, { annotations }, { Andningsuppehåll: "apnea" });
    expect(completeScoring(mapped, annotations)).toEqual({
      version: 1,
      stages: [{ stage: "N2", onset: 0, duration: 60 }],
      events: [{ type: "apnea", onset: 9, duration: 11 }],
      lightsOff: null,
      lightsOn: null,
      complete: true,
    });
  });

  it.each(["[]", "{", '{"a": "sleepy"}', '{"a": 2}', '{"a b": "W", "AB": "N1"}'])("are not mapped by %s", (text) => {
    expect(() => parseLabels(Buffer.from(text))).toThrow(expect.objectContaining({ code: "bad-labels" }));
  });

  it("are not mapped by a file with a comma after its last entry, and the error says so", () => {
    expect(() => parseLabels(Buffer.from('{"Vaken": "W",}'))).toThrow(/no comma after the last entry/);
  });

  it.each(["W\nW\nDoe\nN2\n", "W\nW\n19570314\nx y\nN2\n", "onset,stage\n0,W\nJane Doe,N1\n60,N2\n"])(
    "are not quoted from %j in an error, which is logged",
    async (text) => {
      await expect(read(text)).rejects.toThrow(/^night.txt: Line \d has a value/);
    },
  );
});

describe("a list's epoch", () => {
  const LIST = "W\n".repeat(40) + "N2\n".repeat(80);

  it.each([1, 5, 10, 15, 20])("is %i s where that fits the recording, and it says so", async (seconds) => {
    const { stages, warnings } = await read(LIST, lasting(120.5 * seconds));
    expect(stages).toBe(`W@0+${40 * seconds} N2@${40 * seconds}+${80 * seconds}`);
    expect(warnings).toEqual([{ code: "scoring-epoch-length", message: expect.stringContaining(` ${seconds} s`) }]);
  });

  it("is 30 s where none fits, with both lengths in a warning, until the user says", async () => {
    const { stages, warnings } = await read(LIST, lasting(3000));
    expect(stages).toBe("W@0+1200 N2@1200+2400");
    expect(warnings).toEqual([{ code: "scoring-length", message: expect.stringMatching(/60 min.*50 min/) }]);
    expect((await read(LIST, lasting(3000), { epochSeconds: 30 })).codes).toEqual([]);
    expect((await read(LIST, lasting(3629))).codes).toEqual([]);
  });

  it("is doubted without a recording if the night would be too long", async () => {
    expect((await read(LIST.repeat(16))).codes).toEqual(["scoring-epoch-length"]);
  });

  it("is not moved by a row of units", async () => {
    expect((await read(",Stage,Confidence\n,[-],[%]\n0,W,1\n1,W,1\n2,N2,1\n")).stages).toBe("W@0+60 N2@60+30");
  });
});

describe("bare numbers", () => {
  const REM_SECOND = "023454310232343102310";

  it.each([
    ["0401040304", /no N2/],
    ["04240424042401", /wake goes straight into REM 3 times/],
    [REM_SECOND, /seldom makes.*plausible as 0=W,1=REM,2=N1,3=N2,4=N3,5=N3/],
    ["012343234321012", /seldom makes.*plausible as 0=W,1=N1,2=N2,3=N3,4=N3,5=REM/],
  ])("are refused as %s, until the user says what they mean", async (numbers, message) => {
    await expect(read(listOf(numbers))).rejects.toThrow(message);
    expect((await read(listOf(numbers), undefined, { stageNumbers: "rk" })).codes).toEqual([]);
  });

  it.each([
    ["an ordinary night", "0123252321025232510"],
    ["a night with no N1", "020202320252020232050"],
    ["narcolepsy", "050505101232020501210505150125050120"],
  ])("pass for %s", async (_, numbers) => {
    expect((await read(listOf(numbers))).codes).toEqual([]);
  });

  it("are settled by the file's name, unless it has been renumbered since", async () => {
    const named = await read({ "ucddb002_stage.txt": listOf(REM_SECOND) });
    expect(named.stages).toMatch(/^W@0\+300 N1@300\+300 N2@600\+300 N3@900\+900 N2@1800\+300 REM@2100/);
    expect(named.warnings).toEqual([{ code: "scoring-stage-numbers", message: expect.stringContaining("1=REM") }]);
    const renumbered = read({ "ucddb002_stage.txt": listOf("0123252321012320125210") });
    await expect(renumbered).rejects.toThrow(/name suggests/);
  });

  it("that a sidecar leaves out are no stage, and a nearer sidecar wins", async () => {
    const { stages, codes } = await read({
      "sub-1/sub-1_task-a_events.tsv": "onset\tduration\tstage\n0\t30\t1\n30\t30\t2\n60\t30\t3\n",
      "sub-1/sub-1_task-a_events.json": '{"stage": {"Levels": {"1": "Wake", "2": "N2: sleep with spindles"}}}',
      "task-a_events.json": '{"stage": {"Levels": {"1": "N1", "2": "REM", "3": "N3"}}}',
      "sub-1/sub-1_task-b_events.json": '{"stage": {"Levels": {"1": "N3", "2": "N1"}}}',
    });
    expect([stages, codes]).toEqual(["W@0+30 N2@30+30", ["scoring-unknown-stage", "scoring-unknown-labels"]]);
  });
});

describe("clock times", () => {
  const table = (...times: string[]): string =>
    `Start;Duration;Event\n${times.map((time, i) => `${time};30;N${i + 1}`).join("\n")}`;

  it.each([
    ["2019-03-11", "11/03/2019 23:59:30", "12/03/2019 00:00:00"],
    ["2019-11-03", "11/03/2019 11:59:30 PM", "11/04/2019 12:00:00 AM"],
    [null, "11/03/2019 23:59:30", "11/04/2019 00:00:00"],
    [null, "31.12.19 23.59.30", "01.01.20 0.00.00"],
    ["2019-03-11", "11-Mar-2019 23:59:30", "12 März 2019 00:00:00"],
    ["2019-03-11", "2019-03-11T23:59:30+01:00", "2019-03-12"],
    ["2019-03-11", "2019-11-03 23:59:30", "2019-12-03 00:00:00"],
    ["2019-03-11", "11/03/2019 23:59:30", "11/03/2019 00:00:00"],
  ])("of a recording on %s may be %s and %s", async (date, ...times) => {
    const { stages, codes } = await read(table(...times), recordingAt(date, 23));
    expect([stages, codes]).toEqual(["N1@3570+30 N2@3600+30", []]);
  });

  it("on a lone date take its order from the recording, and doubt a date that fits neither way", async () => {
    const night = table("02/03/2019 01:00:00");
    for (const date of ["2019-03-01", "2019-02-02"]) {
      expect(await read(night, recordingAt(date, 23))).toMatchObject({ stages: "N1@7200+30", codes: [] });
    }
    expect((await read(night, recordingAt("2019-07-01", 23))).codes).toEqual(["scoring-dates-differ"]);
  });

  it("may begin more than half a day into the recording", async () => {
    expect((await read(table("23:00:00"), recordingAt(null, 9, 86_400))).stages).toBe("N1@50400+30");
  });

  it("may be sorted by something other than time", async () => {
    const { stages } = await read(table("22:00:00", "11:00:00", "22:30:00"), recordingAt(null, 22, 14 * 3600));
    expect(stages).toBe("N1@0+30 N3@1800+30 N2@46800+30");
  });

  it("are doubted where clocks may have changed, or the recording has no start", async () => {
    expect((await read(table("01:59:30", "03:00:00"), recordingAt(null, 23))).codes).toEqual(["scoring-hour-gap"]);
    expect((await read(table("23:00:00"), recordingAt(null, 0))).codes).toEqual(["scoring-unplaced"]);
  });

  it("are refused once a spreadsheet has dropped their seconds", async () => {
    await expect(read(table("11/03/2019 23:45", "11/03/2019 23:45"))).rejects.toThrow(/lost their seconds/);
  });

  it("are not confused with elapsed times or other units", async () => {
    const recording = recordingAt(null, 23);
    expect((await read(table("00:00:00", "00:00:30"), recording)).stages).toBe("N1@0+30 N2@30+30");
    expect((await read("Onset (ms),Duration (min),Stage\n1500,0.5,N2\n", recording)).stages).toBe("N2@1.5+30");
  });
});

describe("several files", () => {
  const events = (...rows: string[]): string => `onset,duration,event\n${rows.join("\n")}`;

  it("share a clock even with no recording", async () => {
    const { scoring } = await read({
      "events.csv": events("00:00:10,15,Hypopnea"),
      "stages.csv": events("23:59:30,60,N2"),
    });
    expect(scoring.events).toEqual([{ type: "hypopnea", onset: 40, duration: 15 }]);
  });

  it("give each event once, and the first one's stages where two stage the same time", async () => {
    const { stages, scoring, codes } = await read({
      "a.csv": events("0,60,N2", "10.2,15,Hypopnea"),
      "b.csv": events("0,60,N1", "10,15,Hypopnea", "25,5,Arousal"),
      "c.csv": events("60,30,REM"),
    });
    expect([stages, scoring.events.map(({ onset }) => onset)]).toEqual(["N2@0+60 REM@60+30", [10.2, 25]]);
    expect(codes).toEqual(["scoring-other-stagings", "scoring-repeated-events"]);
  });

  it("yield to one that is complete", async () => {
    const { scoring, codes } = await read({
      "lab.csv": events("0,60,N2", "10,15,Hypopnea"),
      "corrected.csv": events("0,,Complete scoring", "0,60,Sleep stage N1"),
    });
    expect([brief(scoring), scoring.events, codes]).toEqual(["N1@0+60", [], ["scoring-superseded"]]);
  });

  it("give positions, each until the next", async () => {
    const header = "Signal ID: Lage\nStart Time: 11.03.2019 23:00:00\nSignal Type: Discret\n\n";
    const positions = `${header}23:00:00,000; Rücken\n23:10:00,000; A\n23:11:00,000; Links\n`;
    const { scoring, codes } = await read({ "Körperlage.txt": positions }, recordingAt("2019-03-11", 23));
    expect(codes).toEqual([]);
    expect(scoring.positions).toMatchObject([
      { position: "supine", onset: 0, duration: 600 },
      { position: "left", onset: 660 },
    ]);
  });
});

it("takes the machine's stages only for want of a scorer's, and says so", async () => {
  const staging = (by: string, type: string): string =>
    `<${by}><Adult><Stage Type="${type}" Start="0"/></Adult></${by}>`;
  const stagings = staging("UserStaging", "NotScored") + staging("MachineStaging", "NonREM2");
  const rml = `<PatientStudy><ScoringData><StagingData>${stagings}</StagingData></ScoringData></PatientStudy>`;
  expect(await read(rml)).toMatchObject({ stages: "N2@0+30", codes: ["scoring-automatic"] });
});

it("does not take the stage beside an event for an epoch", async () => {
  const { stages, scoring } = await read("Start,Duration,Event,Stage\n10,12,Hypopnea,N2\n50,30,Apnea,N2\n");
  expect([stages, scoring.events.length]).toEqual(["", 2]);
});

it("reads Noxturnal's plain export, which has lost its accents", async () => {
  const rows = ["Heure de d?but,?v?nement,Dur?e", "[],[],[s]", "23:00:00,?veil,30", '23:00:05,Micro-?veil,"4,5"'];
  const { stages, scoring } = await read(rows.join("\n"));
  expect([stages, scoring.events]).toEqual(["W@0+30", [{ type: "arousal", onset: 5, duration: 4.5 }]]);
});

it("reads a STAGES table whose columns were moved and added to", async () => {
  const rows = ["Event,Remarks,Duration (seconds),Start Time", "Stage2,,0,23:58:00", "Wake,checked,2592000,23:58:30"];
  expect((await read(rows.join("\n"))).stages).toBe("N2@0+30 W@30+30");
});

it("reads Luna's table with commas and a closing line", async () => {
  const rows = ["class,instance,channel,start,stop,meta", "N2,.,.,0,30,.", "position,left,.,0,30,.", "End of file"];
  const { stages, scoring } = await read(rows.join("\n"));
  expect([stages, scoring.positions]).toEqual(["N2@0+30", [{ position: "left", onset: 0, duration: 30 }]]);
});

it("refuses XML that nests deeper than any scoring", async () => {
  const deep = `<EventExport>${"<a>".repeat(5000)}${"</a>".repeat(5000)}</EventExport>`;
  await expect(read(deep)).rejects.toThrow(/nesting/);
});
