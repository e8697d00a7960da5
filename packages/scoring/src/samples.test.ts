import { readdirSync, readFileSync } from "node:fs";
import { Scoring } from "@sleepgate/schemas";
import { describe, expect, it } from "vitest";
import { sheetDataOf, workbookOf } from "../../tables/src/workbook.fixture.ts";
import { scoringWarnings } from "./doubts.ts";
import { readScorings } from "./night.ts";
import { PROGRAM_READERS } from "./readers/index.ts";

// Each folder of samples/ holds this made-up night of five minutes, across midnight, as one program lays it out.
const RECORDING = { start: { date: "2024-02-03", seconds: 86_280 }, duration: 300 };
const STAGES = "W@0+60 N1@60+30 N2@90+60 N3@150+30 N2@180+30 REM@210+60 W@270+30";
const EVENTS = [
  { type: "obstructive-apnea", onset: 95, duration: 12 },
  { type: "hypopnea", onset: 112, duration: 15 },
];
const WARNINGS: Record<string, string[]> = {
  dreams: ["scoring-epoch-length", "scoring-stage-numbers"],
  ucddb: ["scoring-stage-numbers"],
};

const folder = new URL("samples/", import.meta.url);
const samples = readdirSync(folder).map((sample) => ({
  sample,
  files: readdirSync(new URL(sample, folder)).map((name) => ({
    name,
    text: readFileSync(new URL(`${sample}/${name}`, folder), "utf8"),
  })),
}));
const SAVINGS: Record<string, (text: string) => Uint8Array> = {
  "as it is": (text) => Buffer.from(text),
  "with a byte-order mark and CRLF": (text) => Buffer.from(`\uFEFF${text.replaceAll("\n", "\r\n")}`),
  "with CR CR LF": (text) => Buffer.from(text.replaceAll("\n", "\r\r\n")),
  "with CR alone, in Latin-1": (text) => Buffer.from(text.replaceAll("\n", "\r"), "latin1"),
  "as UTF-16": (text) => Buffer.from(`\uFEFF${text}`, "utf16le"),
  "with spaces for tabs": (text) => Buffer.from(text.replaceAll("\t", "    ")),
  "in lower case": (text) => Buffer.from(text.toLowerCase()),
};

const brief = ({ stages }: Scoring): string =>
  stages.map((run) => `${run.stage}@${run.onset}+${run.duration}`).join(" ");
const saved = (files: { name: string; text: string }[], save = SAVINGS["as it is"]) =>
  files.map(({ name, text }) => ({ name, bytes: save(text) }));

describe.each(samples)("$sample", ({ sample, files }) => {
  it.each(Object.entries(SAVINGS))("is read %s", async (_, save) => {
    const read = await readScorings(saved(files, save), {}, RECORDING);
    const scoring = Scoring.parse(read.scoring);
    expect(brief(scoring)).toBe(STAGES);
    expect(scoring.events).toEqual(files.some(({ text }) => /apn|A\. Obs/i.test(text)) ? EVENTS : []);
    expect(scoringWarnings(scoring).map(({ code }) => code)).toEqual(WARNINGS[sample] ?? []);
    expect(JSON.stringify(read)).not.toMatch(/quillfeather|4711/i);
  });
});

it("has a sample for every program", async () => {
  const reads = await Promise.all(samples.map(({ files }) => readScorings(saved(files), {}, RECORDING)));
  expect(reads.map(({ program }) => program)).toEqual(expect.arrayContaining(PROGRAM_READERS.map((r) => r.program)));
});

describe("a workbook", () => {
  const textOf = (sample: string, at = 0): string =>
    samples.find((each) => each.sample === sample)?.files[at].text ?? "";
  const read = (...sheets: string[]) =>
    readScorings([{ name: "night.xls", bytes: workbookOf(...sheets.map(sheetDataOf)) }], {}, RECORDING);

  it("is read from the program's sheet, and not from its chart's, whose numbers mean other stages", async () => {
    const chart = `Epoch\tStage\n${Array.from({ length: 40 }, (_, i) => `${i + 1}\t${6 - (i % 3)}`).join("\n")}`;
    const { scoring, program } = await read("Report\nQuillfeather", chart, textOf("twin"));
    expect([brief(scoring), scoring.findings, program]).toEqual([STAGES, undefined, "Grass TWin"]);
  });

  it("may have the stages on one sheet and the events on another", async () => {
    const events = "Start\tDuration\tEvent\n95\t12\tObstructive apnea\n112\t15\tHypopnea";
    const { scoring } = await read("Notes", events, textOf("yasa").replaceAll(",", "\t"));
    expect([brief(scoring), scoring.events]).toEqual([STAGES, EVENTS]);
  });
});
