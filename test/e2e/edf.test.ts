import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { file, notes, ramp } from "../../packages/edf-core/src/file.fixture.ts";
import { runCli } from "../support/cli.ts";
import { scratchFolder } from "../support/scratch.ts";

const home = scratchFolder();
const edf = (...args: string[]) => runCli(["edf", ...args], { home });
const info = async (path: string) => JSON.parse((await edf("info", path, "--json", "--stats", "--identity")).stdout);

const original = file({
  patient: "P1 F 10-MAR-1970 Name",
  reserved: "EDF+D",
  signals: [
    ramp({ label: "C3" }),
    ramp({
      label: "M2",
      records: [
        [10, 10],
        [10, 10],
      ],
    }),
    notes("+0||\0", "+10||\0+10|Lights off|\0"),
  ],
});
writeFileSync(join(home, "in.edf"), original);

test("info is a table that keeps the patient to itself", async () => {
  const { stdout } = await edf("info", "in.edf");
  expect(stdout).toMatch(/Gap +9 s at 1 s\n[^#]*# +Label +Kind +Hz.*\n0 +C3 +eeg +2 +uV +-100 to 100\n/);
  expect(stdout).not.toContain("Name");
  expect((await edf("annotations", "in.edf")).stdout).toMatch(/10 +22:30:15 +- +Lights off/);
});

test("info gives each signal's role, and takes a roles file", async () => {
  writeFileSync(join(home, "roles.json"), '{"C3": "nasal-pressure"}');
  expect((await info("in.edf")).signals).toMatchObject([{ role: "eeg" }, { kind: "eeg", role: "reference" }]);
  expect((await edf("info", "in.edf", "--roles", "roles.json")).stdout).toMatch(/0 +C3 +airflow \(nasal-pressure\)/);
});

test.each([
  [
    [
      "set",
      "--label",
      "C3=C4",
      "--drop",
      "#1",
      "--start",
      "2025-01-02T03:04:05",
      "--annotate",
      "1+2=A=B",
      "--drop-annotation",
      "Lights off",
    ],
    { start: "2025-01-02T03:04:05", signals: [{ label: "C4" }], annotations: [{ onset: 1, duration: 2, text: "A=B" }] },
  ],
  [
    ["anonymize", "--annotations"],
    { start: "1985-01-01T22:30:05", patient: { name: null, birthdate: null }, annotations: [{ text: "X" }] },
  ],
  [
    ["slice", "--from-annotation", "lights off", "--signal", "C3"],
    { format: "EDF+C", start: "2024-03-09T22:30:15", signals: [{ mean: 3.5 }] },
  ],
  [["slice", "--to", "22:30:06"], { recordCount: 1, annotations: [] }],
  [
    ["convert", "--format", "bdf+", "--signal", "C3", "--reference", "M2", "--resample", "4"],
    { format: "BDF+D", signals: [{ label: "C3-M2", rate: 4, mean: expect.closeTo(1.5, 3) }, { rate: 2 }] },
  ],
])("%j", async ([command, ...flags], expected) => {
  expect(await edf(command, "in.edf", "--out", "out.edf.gz", ...flags)).toMatchObject({ code: 0 });
  expect(await info("out.edf.gz")).toMatchObject(expected);
});

test("a failed edit in place leaves the file as it was, and nothing beside it", async () => {
  const before = readdirSync(home);
  const { code, stderr } = await edf("set", "in.edf", "--label", "C3=A label that is far too long", "--out", "in.edf");
  expect([code, stderr]).toEqual([2, expect.stringContaining("at most 16 ASCII characters")]);
  expect([new Uint8Array(readFileSync(join(home, "in.edf"))), readdirSync(home)]).toEqual([original, before]);
});
